using OxyPlot;

namespace Continuation.Reports.Figures.Diagrams;

/// <summary>The two axes of a panel, and the lines that solutions make between them.</summary>
internal sealed record DiagramPlane(Quantity X, Quantity Y)
{
    private const int MostOrbits = 7;

    // A state that should be zero at a branch point is no larger than this share of the rest of its branch.
    private const double Rounding = 1e-13;

    /// <summary>Whether both quantities change round a cycle, which is then drawn as a closed orbit.</summary>
    public bool HasOrbits => X.InCourse is not null && Y.InCourse is not null;

    /// <summary>Whether just one does, and cycles are drawn as its least and greatest values.</summary>
    public bool HasEnvelopes => (X.InCourse is null) != (Y.InCourse is null);

    public DataPoint Place(Solution solution) => new(X.Place(X.Greatest(solution)), Y.Place(Y.Greatest(solution)));

    /// <summary>The lines of consecutive samples of one branch.</summary>
    public List<List<DataPoint>> Lines(SolutionKind kind, List<Solution> samples)
    {
        if (samples is [{ IsOfMap: true }, ..])
            return Trace(samples, X.Greatest, Y.Greatest);
        if (kind != SolutionKind.Equilibrium && HasOrbits)
            return Orbits(samples);
        if (kind != SolutionKind.Equilibrium && HasEnvelopes)
            return [.. Trace(samples, X.Least, Y.Least), .. Trace(samples, X.Greatest, Y.Greatest)];
        return Trace(samples, X.Greatest, Y.Greatest);
    }

    /// <summary>The line of a dissection's trajectory. It is empty without one, and on an axis of the period.</summary>
    public List<DataPoint> Line(Trajectory? trajectory) =>
    [
        .. from k in Enumerable.Range(0, trajectory?.Times.Count ?? 0)
           let point = new DataPoint(X.Place(X.InTrajectory(trajectory!, k)), Y.Place(Y.InTrajectory(trajectory!, k)))
           where double.IsFinite(point.X + point.Y)
           select point,
    ];

    /// <summary>The places of a map's iterates. There are none on an axis of the period.</summary>
    public IEnumerable<DataPoint> Places(Iterates orbit) =>
        from k in Enumerable.Range(0, X.IsOfRhythm || Y.IsOfRhythm ? 0 : orbit.States.Count)
        select Place(new() { Parameters = orbit.Parameters, State = orbit.States[k], Outputs = orbit.Outputs[k] });

    /// <summary>The outline of a band, if one axis is the parameter and the other a state. Otherwise it is empty.</summary>
    public List<DataPoint> Outline(Band band)
    {
        if (!band.HasExtent || !HasEnvelopes || !(X.IsParameter || Y.IsParameter))
            return [];
        var state = X.IsParameter ? Y : X;
        DataPoint Corner(double p, double value) =>
            X.IsParameter ? new(X.Place(p), Y.Place(value)) : new(X.Place(value), Y.Place(p));
        var sections = band.Sections();
        var lower = sections.Select(section => Corner(section.Parameter, state.Observed(section.Seen).Least));
        var upper = sections.Select(section => Corner(section.Parameter, state.Observed(section.Seen).Greatest));
        return [.. lower.Concat(upper.Reverse()).Where(corner => double.IsFinite(corner.X + corner.Y))];
    }

    /// <summary>The observed cycles of a band, if an axis is the period or the frequency.</summary>
    public List<DataPoint> Dots(Band band) =>
    [
        .. from seen in band.Observations
           where band.HasExtent && (X.IsOfRhythm || Y.IsOfRhythm)
           let dot = new DataPoint(X.Place(X.Observed(seen).Greatest), Y.Place(Y.Observed(seen).Greatest))
           where double.IsFinite(dot.X + dot.Y)
           select dot,
    ];

    // A line breaks where a quantity has no value.
    private List<List<DataPoint>> Trace(List<Solution> samples, Func<Solution, double> across, Func<Solution, double> up)
    {
        List<List<DataPoint>> lines = [];
        for (int first = 0, last; first < samples.Count; first = last + 1)
        {
            last = samples.FindIndex(first, sample => !double.IsFinite(across(sample) + up(sample)));
            last = last < 0 ? samples.Count : last;
            if (last > first)
            {
                Solution[] run = [.. samples.GetRange(first, last - first)];
                double[] x = new double[run.Length], y = new double[run.Length];
                for (int k = 0; k < run.Length; k++)
                    (x[k], y[k]) = (across(run[k]), up(run[k]));
                lines.Add(Smooth(x, y, run[0].Kind));
            }
        }

        return lines;
    }

    private List<DataPoint> Smooth(double[] x, double[] y, SolutionKind kind)
    {
        bool placedX = Prepare(X, x, kind), placedY = Prepare(Y, y, kind);
        double[] knots = Spline.Knots(x, y);
        (x, y) = (Spline.Refine(knots, x), Spline.Refine(knots, y));
        List<DataPoint> line = new(x.Length);
        for (int k = 0; k < x.Length; k++)
            line.Add(new(placedX ? x[k] : X.Place(x[k]), placedY ? y[k] : Y.Place(y[k])));
        return line;
    }

    // Readies values for the spline, and returns whether they are then places on the axis.
    // A cycle's minimum falls exponentially, so it is smooth in its logarithm. An equilibrium runs straight into zero.
    private static bool Prepare(Quantity quantity, double[] values, SolutionKind kind)
    {
        if (!quantity.Log)
            return true;
        bool logarithms = kind == SolutionKind.Cycle && values.Min() > 0;
        double noise = Rounding * values.Max();
        for (int k = 0; k < values.Length; k++)
        {
            if (logarithms)
                values[k] = Math.Log10(values[k]);
            else if (Math.Abs(values[k]) < noise)
                values[k] = 0;
        }

        return logarithms;
    }

    // A few cycles, about evenly spaced on the page.
    private List<List<DataPoint>> Orbits(List<Solution> samples)
    {
        var cycles = samples.FindAll(sample => sample.Course is not null);
        if (cycles.Count == 0)
            return [];
        double[] Sizes(Quantity quantity) => [.. cycles.Select(cycle => quantity.Greatest(cycle) - quantity.Least(cycle))];
        double[] knots = Spline.Knots(Sizes(X), Sizes(Y));
        int Bin(int k) => (int)(MostOrbits * (1 - (knots[k] / knots[^1])));
        var chosen = cycles.Where((_, k) => k == cycles.Count - 1 || Bin(k) != Bin(k + 1));
        return [.. chosen.Select(cycle => Orbit(cycle.Course!))];
    }

    private List<DataPoint> Orbit(Trajectory course)
    {
        double[] Values(Quantity quantity) => [.. course.Times.Select((_, k) => quantity.InCourse!(course, k))];
        return Smooth(Values(X), Values(Y), SolutionKind.Cycle).FindAll(point => double.IsFinite(point.X + point.Y));
    }
}
