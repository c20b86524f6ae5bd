using OxyPlot;

namespace Continuation.Reports;

/// <summary>What one column of the figure shows: an interval of the parameter, and the branches that must fit.</summary>
internal sealed record View(double Low, double High, List<Branch> Focus)
{
    private const int MostZooms = 2;

    // As shares of the range: a family of cycles narrower than this is hard to read, and points closer than this run together.
    private const double NarrowFamily = 0.06, ClosePoints = 0.008;

    // A pair of points this many times wider than a narrow family would hide it again, were they to share a zoom.
    private const double Swamping = 5;

    // The last share of the range before a branch runs off to infinity has no say in the axis.
    private const double Runaway = 0.08;

    // Room round what is shown, as a share of its size.
    private const double SideMargin = 0.35, HeightMargin = 0.1;

    // Ticks cannot tell values apart that agree more closely than this.
    private const double Resolution = 1e-7;

    /// <summary>The whole range, then a zoom on each place where something is too small to be seen in it.</summary>
    public static List<View> Of(Diagram diagram)
    {
        var range = diagram.Options.Vary[0];
        View whole = new(range.Low, range.High, [.. diagram.Branches]);
        List<View> zooms = [];
        List<View> families = [.. NarrowFamilies(diagram, whole)];
        var clusters = Clusters(diagram, whole).Where(pair =>
            !families.Exists(family => family.Overlaps(pair.Widened(whole)) && pair.Width > Swamping * family.Width));
        foreach (var detail in families.Concat(clusters))
        {
            var zoom = detail.Widened(whole);
            int overlap = zooms.FindIndex(zoom.Overlaps);
            if (overlap >= 0)
                zooms[overlap] = zooms[overlap].Union(zoom);
            else if (zooms.Count < MostZooms && zoom.Width > Resolution * Math.Max(Math.Abs(zoom.High), whole.Width))
                zooms.Add(zoom);
        }

        zooms.Sort((a, b) => a.Low.CompareTo(b.Low));
        return [whole, .. zooms];
    }

    private double Width => High - Low;

    public List<SpecialPoint> Points(Diagram diagram) =>
        [.. diagram.Points.Where(point => point.Parameters[0] >= Low && point.Parameters[0] <= High)];

    /// <summary>The window in which one state of the branches in focus fits.</summary>
    public Window Fit(int state)
    {
        Window strip = new(Low, High, double.NegativeInfinity, double.PositiveInfinity);
        double bottom = double.PositiveInfinity, top = double.NegativeInfinity;
        foreach (var branch in Focus)
        {
            foreach (var line in Stretch.Lines(branch.Kind, WithoutRunaways(branch), state))
            {
                foreach (var piece in line.Count == 1 ? [line] : strip.Clip(line))
                {
                    foreach (DataPoint point in piece)
                        (bottom, top) = (Math.Min(bottom, point.Y), Math.Max(top, point.Y));
                }
            }
        }

        if (bottom > top)
            (bottom, top) = (0, 0);
        double size = Math.Max(Math.Abs(bottom), Math.Abs(top));
        double margin = size == 0 ? 1 : HeightMargin * (top - bottom > Resolution * size ? top - bottom : size);
        return new(Low, High, bottom - margin, top + margin);
    }

    private static IEnumerable<View> NarrowFamilies(Diagram diagram, View whole)
    {
        foreach (var branch in diagram.Branches.Where(branch => branch is { Kind: SolutionKind.Cycle, Samples.Count: > 1 }))
        {
            View family = new(branch.Samples.Min(Parameter), branch.Samples.Max(Parameter), [branch]);
            if (family.Width < NarrowFamily * whole.Width)
                yield return family;
        }
    }

    private static IEnumerable<View> Clusters(Diagram diagram, View whole)
    {
        for (int i = 1; i < diagram.Points.Count; i++)
        {
            SpecialPoint a = diagram.Points[i - 1], b = diagram.Points[i];
            List<Branch> through = [.. diagram.Branches.Where(branch => a.Branches.Concat(b.Branches).Contains(branch.Id))];
            View pair = new(Parameter(a.Solution), Parameter(b.Solution), through);
            if (pair.Width < ClosePoints * whole.Width && a.Branches.Any(b.Branches.Contains))
                yield return pair;
        }
    }

    private static double Parameter(Solution solution) => solution.Parameters[0];

    private bool Overlaps(View other) => other.Low <= High && Low <= other.High;

    private View Widened(View whole) =>
        new(Math.Max(Low - (SideMargin * Width), whole.Low), Math.Min(High + (SideMargin * Width), whole.High), Focus);

    private View Union(View other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High), [.. Focus.Union(other.Focus)]);

    private List<Solution> WithoutRunaways(Branch branch)
    {
        List<Solution> samples = [.. branch.Samples];
        for (int side = 0; side < branch.Ends.Count && samples.Count > 0; side++)
        {
            if (branch.Ends[side].Reason == EndReason.Unbounded)
            {
                double end = Parameter(samples[0]);
                int tame = samples.FindIndex(sample =>
                    sample.Point is not null || Math.Abs(Parameter(sample) - end) > Runaway * Width);
                samples.RemoveRange(0, tame < 0 ? samples.Count - 1 : tame);
            }

            samples.Reverse();
        }

        return samples;
    }
}
