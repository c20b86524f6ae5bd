using System.Text;

namespace Continuation.Tests;

/// <summary>Diagrams with closed forms, and their reports as text.</summary>
internal static class Rendered
{
    /// <summary>Cycles of radius √p and period π, born at p = 0.</summary>
    public const string Hopf = "#@ vary p=-1:1\npar p=-0.5\ng=p-x^2-y^2\nx'=g*x-2*y\ny'=2*x+g*y";

    /// <summary>The stable equilibrium x = p(1 − p), which is largest at p = 1/2.</summary>
    public const string Arch = "#@ vary p=0:1\npar p=0.1\nx'=p*(1-p)-x";

    public static Diagram DiagramOf(string text, DiagramOptions? options = null, string name = "model") =>
        Diagram.Compute(Model.Parse(text, name), options, TestContext.Current.CancellationToken);

    public static string Text(Action<Stream> write)
    {
        using MemoryStream stream = new();
        write(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
