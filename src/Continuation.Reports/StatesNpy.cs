using System.Runtime.InteropServices;
using System.Text;
using static System.FormattableString;

namespace Continuation.Reports;

/// <summary>All states of a large diagram in NumPy's format: a row for each row of <c>branches.csv</c>, and a column for each state.</summary>
internal static class StatesNpy
{
    public const string Name = "states.npy";

    // The data begin at a multiple of this, after a signature, the version 1.0 and the header's length.
    private const int Alignment = 64;

    private static byte[] Signature => [0x93, .. "NUMPY"u8, 1, 0];

    public static void Write(Diagram diagram, Stream stream)
    {
        var samples = diagram.Branches.SelectMany(branch => branch.Samples).ToList();
        string header = Invariant($"{{'descr': '<f8', 'fortran_order': False, 'shape': ({samples.Count}, {diagram.Subsystem.States.Count})}}");
        int before = Signature.Length + sizeof(ushort), length = ((before + header.Length) / Alignment + 1) * Alignment - before;
        stream.Write([.. Signature, (byte)length, (byte)(length >> 8), .. Encoding.ASCII.GetBytes(header.PadRight(length - 1) + "\n")]);
        foreach (var sample in samples)
            stream.Write(MemoryMarshal.AsBytes<double>([.. sample.State.Values]));
    }
}
