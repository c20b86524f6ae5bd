using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Portraits;

/// <summary>Chooses the window of a portrait and its zooms, by heuristics. Each state has its own scale.</summary>
internal sealed class Framing(
    Problem problem, IReadOnlyList<Equilibrium> equilibria, IReadOnlyList<Solution> cycles, IReadOnlyList<Bounds> given)
{
    // More panels would leave each too small.
    private const int MostZooms = 2;

    // The margin round what is shown, as a share of its size. Equilibria need enough to show the flow on all their sides.
    private const double EquilibriumMargin = 0.35, CycleMargin = 0.2, OrbitMargin = 0.05, ZoomMargin = 0.7;

    // What is smaller than this share of the window, or of the natural size, is hard to see, or as good as nothing.
    private const double Small = 0.05, Tiny = 0.003;

    // A zoom must magnify some axis this much to be worth a panel.
    private const double Magnification = 6;

    // The lower edge of the domain is shown if it is within this share of the window: populations are read from zero.
    private const double NearEdge = 0.5;

    // As a share of a state's size: values this close differ by rounding.
    private const double Resolution = 1e-7;

    private readonly NamedValues initial = problem.Readout.Named(problem.Reduction.State(problem.Start));
    private readonly double[] natural = NaturalSizes(problem);

    private bool IsPlanar => problem.Size == 2;

    /// <summary>A first window, which gives orbits a measure before it is known where they go.</summary>
    public StateBox Around(double[] state) => Whole([[state]], [state]);

    /// <summary>The window that holds the equilibria, the cycles and some orbits.</summary>
    /// <param name="orbits">The states on each orbit.</param>
    /// <param name="fallback">An orbit that gives the size of any state in which those do not differ.</param>
    public StateBox Whole(List<List<double[]>> orbits, List<double[]> fallback)
    {
        int n = initial.Count;
        var equilibriumBox = StateBox.Of(n, equilibria.Select(equilibrium => equilibrium.State.Values));
        var cycleBox = StateBox.Of(n, cycles.SelectMany(cycle => new[] { cycle.Min.Values, cycle.Max.Values }));
        Content[] contents =
        [
            new(equilibriumBox, IsPlanar ? EquilibriumMargin : OrbitMargin),
            new(cycleBox, IsPlanar ? CycleMargin : OrbitMargin),
            new(StateBox.Of(n, orbits.SelectMany(orbit => orbit)), OrbitMargin),
        ];
        Content[] withFallback = [.. contents, new(StateBox.Of(n, fallback), CycleMargin)];

        var window = new StateBox(new double[n], new double[n]);
        for (int i = 0; i < n; i++)
        {
            var tight = Extent(contents, i, width: 0);
            double width = tight.High - tight.Low;
            bool hasWidth = width > Tiny * natural[i] || AreSpread(equilibriumBox, cycleBox, i);
            var (low, high) = hasWidth ? Extent(contents, i, width) : Extent(withFallback, i, FallbackWidth(withFallback, i));
            (window.Low[i], window.High[i]) = FitToDomain(i, low, high);
        }

        foreach (var turn in problem.FullAngles.Turns)
            (window.Low[turn.Pivot], window.High[turn.Pivot]) = (turn.Low, turn.Low + turn.Length);
        foreach (var (name, low, high) in given.Where(side => initial.ContainsKey(side.Name)))
            (window.Low[initial.IndexOf(name)], window.High[initial.IndexOf(name)]) = (low, high);
        return window;
    }

    /// <summary>Windows on small cycles and on equilibria that run together. A window that the user chose gets none.</summary>
    public List<StateBox> Zooms(StateBox whole, int[] axes)
    {
        List<StateBox> zooms = [];
        if (given.Count > 0)
            return zooms;
        foreach (var detail in Details())
        {
            bool isShown = zooms.Exists(zoom => zoom.Excess(detail.A.Values) + zoom.Excess(detail.B.Values) == 0);
            if (zooms.Count < MostZooms && !isShown && NeedsZoom(detail, whole, axes))
                zooms.Add(Zoom(detail, whole));
        }

        return zooms;
    }

    /// <summary>A state that a total has eliminated is as large as those that it moves with.</summary>
    private static double[] NaturalSizes(Problem problem)
    {
        var moves = Vectors.Of(problem.Size, j => problem.Reduction.Direction(Vectors.Unit(problem.Size, j)));
        return Vectors.Of(moves[0].Length, i =>
        {
            double size = moves.Select((move, j) => Math.Abs(move[i]) * problem.Scaling.Natural[j]).Max();
            return size > 0 ? size : 1;
        });
    }

    /// <summary>The interval of a state that holds the contents, with margins that are shares of a width.</summary>
    private static (double Low, double High) Extent(Content[] contents, int i, double width) => (
        contents.Min(content => content.Box.Low[i] - content.Margin * width),
        contents.Max(content => content.Box.High[i] + content.Margin * width));

    /// <summary>Whether the equilibria or the cycles differ enough in a state to set its scale.</summary>
    private bool AreSpread(StateBox equilibriumBox, StateBox cycleBox, int i)
    {
        double width = equilibriumBox.Width(i), rounding = Resolution * natural[i];
        bool differRelatively = width > rounding && width > Small * Math.Abs(equilibriumBox.High[i]);
        return width > Tiny * natural[i] || differRelatively || cycleBox.Width(i) > rounding;
    }

    private double FallbackWidth(Content[] contents, int i)
    {
        // A plane with no edge is shown at its natural size at least, which is where nullclines bend.
        double least = IsPlanar && double.IsInfinity(problem.Domain.Low[i]) ? 1 : Small;
        var (low, high) = Extent(contents, i, width: 0);
        return high - low > least * natural[i] ? high - low : Math.Max(natural[i], Math.Abs(high)) / EquilibriumMargin;
    }

    private (double Low, double High) FitToDomain(int i, double low, double high)
    {
        double edge = problem.Domain.Low[i];
        double fittedLow = low - edge < NearEdge * (high - low) ? edge : low;
        double fittedHigh = Math.Min(high, problem.Domain.High[i]);
        return fittedHigh > fittedLow ? (fittedLow, fittedHigh) : (low, high);
    }

    /// <summary>Each cycle, and each pair of equilibria.</summary>
    private IEnumerable<Detail> Details()
    {
        foreach (var cycle in cycles)
            yield return new(cycle.Min, cycle.Max, IsCycle: true);
        for (int k = 0; k < equilibria.Count; k++)
        {
            for (int other = 0; other < k; other++)
                yield return new(equilibria[k].State, equilibria[other].State, IsCycle: false);
        }
    }

    private bool Differs(Detail detail, int i) => detail.Gap(i) > Resolution * Math.Max(natural[i], Math.Abs(detail.A[i]));

    private bool NeedsZoom(Detail detail, StateBox whole, int[] axes)
    {
        bool IsNarrow(int i) => detail.Gap(i) < Math.Max(Small / 2 * whole.Width(i), Tiny * natural[i]);
        bool IsMagnified(int i) => Differs(detail, i) && Magnification * (1 + 2 * ZoomMargin) * detail.Gap(i) < whole.Width(i);

        // Unequal scales can part two equilibria along one axis and hide that they differ along another.
        bool isSmall = Enumerable.Range(0, detail.A.Count).All(IsNarrow);
        bool isFlatCycle = detail.IsCycle && IsPlanar && axes.Any(IsNarrow);
        return (isSmall || isFlatCycle) && axes.Any(IsMagnified);
    }

    private StateBox Zoom(Detail detail, StateBox whole)
    {
        var (a, b, _) = detail;
        double share = whole.Distance(a.Values, b.Values);
        double Margin(int i) => ZoomMargin * (Differs(detail, i) ? detail.Gap(i) : share * whole.Width(i));
        return new(
            Vectors.Of(a.Count, i => Math.Max(Math.Min(a[i], b[i]) - Margin(i), whole.Low[i])),
            Vectors.Of(a.Count, i => Math.Min(Math.Max(a[i], b[i]) + Margin(i), whole.High[i])));
    }

    /// <summary>Something that a window must hold, and the margin that it needs.</summary>
    private sealed record Content(StateBox Box, double Margin);

    /// <summary>Something that may be too small to see, by two opposite corners.</summary>
    private sealed record Detail(NamedValues A, NamedValues B, bool IsCycle)
    {
        public double Gap(int i) => Math.Abs(A[i] - B[i]);
    }
}
