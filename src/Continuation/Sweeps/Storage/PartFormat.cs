using System.IO.Hashing;
using System.Runtime.InteropServices;
using Continuation.LinearAlgebra;

namespace Continuation.Sweeps.Storage;

/// <summary>How a sweep and its cells are spelled in the bytes of a part. docs/clusters.md gives the layout.</summary>
internal static class PartFormat
{
    /// <summary>The format that is written. In the first, cells have no outputs.</summary>
    public const int Latest = 2;

    /// <summary>Everything that the cells depend on.</summary>
    public static byte[] Describe(SweepPlan plan)
    {
        using MemoryStream bytes = new();
        using BinaryWriter writer = new(bytes);
        var options = plan.Options;
        foreach (string text in (string[])[plan.Model.Name, plan.Model.Text, options.Preset ?? "", options.Method.ToString()])
            writer.Write(text);
        foreach (double? number in (double?[])[options.Time, options.Transient, options.Step, options.Tolerance])
            writer.Write(number ?? double.NaN);
        writer.Write(options.Lyapunov);
        writer.WriteList([.. options.Set], set =>
        {
            writer.Write(set.Key);
            writer.Write(set.Value);
        });
        writer.WriteList(options.Vary, axis =>
        {
            writer.Write(axis.Name);
            writer.Write(axis.Low);
            writer.Write(axis.High);
            writer.Write(axis.Count);
            writer.Write(axis.Logarithmic);
        });
        if (plan.Strobe is not null)
            writer.Write(options.Period ?? "");
        return bytes.ToArray();
    }

    public static SweepPlan ReadPlan(byte[] description)
    {
        using BinaryReader reader = new(new MemoryStream(description));
        string name = reader.ReadString(), text = reader.ReadString(), preset = reader.ReadString();
        SweepOptions options = new()
        {
            Preset = preset.Length > 0 ? preset : null,
            Method = Enum.Parse<IntegrationMethod>(reader.ReadString()),
            Time = reader.ReadOptional(),
            Transient = reader.ReadOptional(),
            Step = reader.ReadOptional(),
            Tolerance = reader.ReadDouble(),
            Lyapunov = reader.ReadBoolean(),
            Set = reader.ReadList(() => (reader.ReadString(), reader.ReadDouble())).ToDictionary(),
            Vary = reader.ReadList(() =>
                new SweepAxis(reader.ReadString(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadInt32())
                {
                    Logarithmic = reader.ReadBoolean(),
                }),
        };
        string? period = reader.BaseStream.Position < description.Length ? reader.ReadString() : null;
        options = options with { Period = period is "" ? null : period, KeepsMaxima = period is null };
        return new(Model.Parse(text, name, options.Set), options);
    }

    /// <summary>What tells one sweep from another.</summary>
    public static string Fingerprint(byte[] description) => Convert.ToHexStringLower(XxHash64.Hash(description));

    public static void Write(this BinaryWriter writer, SweepCell cell)
    {
        writer.Write((byte)cell.Outcome);
        writer.Write(cell.Stiff);
        writer.Write(cell.Loops);
        foreach (double? number in (ReadOnlySpan<double?>)[cell.Period, cell.Lyapunov, cell.Stopped])
            writer.Write(number ?? double.NaN);
        foreach (var values in (ReadOnlySpan<NamedValues>)[cell.Final, cell.Min, cell.Max])
        {
            for (int i = 0; i < values.Count; i++)
                writer.Write(values[i]);
        }

        writer.WriteList(cell.Peaks, peaks => writer.WriteList(peaks, writer.Write));
        foreach (var values in (ReadOnlySpan<NamedValues>)[cell.Outputs, cell.MinOutputs, cell.MaxOutputs])
            writer.WriteList(values.Values, writer.Write);
    }

    public static SweepCell ReadCell(this BinaryReader reader, SweepPlan plan, long index, int format = Latest)
    {
        NamedValues Outputs() => plan.Outputs(format == 1 ? [] : reader.ReadNumbers(reader.Read7BitEncodedInt()));
        NamedValues State() => plan.Model.States.With(reader.ReadNumbers(plan.Model.States.Count));
        return new()
        {
            Parameters = plan.Values(index),
            Outcome = (Outcome)reader.ReadByte(),
            Stiff = reader.ReadBoolean(),
            Loops = reader.ReadInt32(),
            Period = reader.ReadOptional(),
            Lyapunov = reader.ReadOptional(),
            Stopped = reader.ReadOptional(),
            Final = State(),
            Min = State(),
            Max = State(),
            Peaks = reader.ReadList(() => reader.ReadNumbers(reader.Read7BitEncodedInt())),
            Outputs = Outputs(),
            MinOutputs = Outputs(),
            MaxOutputs = Outputs(),
        };
    }

    private static void WriteList<T>(this BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        for (int i = 0; i < items.Count; i++)
            write(items[i]);
    }

    private static T[] ReadList<T>(this BinaryReader reader, Func<T> read)
    {
        int count = reader.Read7BitEncodedInt();
        return count > 0 ? Vectors.Of(count, _ => read()) : [];
    }

    /// <summary>All at once, which takes a fraction of the time. Like the reader's own, they are little-endian.</summary>
    private static double[] ReadNumbers(this BinaryReader reader, int count)
    {
        double[] numbers = count > 0 ? new double[count] : [];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return numbers;
    }

    private static double? ReadOptional(this BinaryReader reader)
    {
        double number = reader.ReadDouble();
        return double.IsNaN(number) ? null : number;
    }
}
