namespace Continuation.Reports.Figures.Diagrams;

/// <summary>Observations of one kind whose intervals touch, by rising parameter. They are drawn as one shape.</summary>
internal sealed record Band(ObservationKind Kind, List<Observation> Observations)
{
    // Intervals touch if the gap between them is less than this share of their width.
    private const double Rounding = 1e-6;

    public double Low => Observations[0].Low;

    public double High => Observations[^1].High;

    /// <summary>Whether the least and greatest values are those of an attractor, and so worth drawing.</summary>
    public bool HasExtent => Kind is not (ObservationKind.Unbounded or ObservationKind.Unsettled);

    /// <summary>Those that are drawn. Where a map's iterates are, they show more than a band would.</summary>
    public static List<Band> Of(Diagram diagram)
    {
        // A band may be narrower than the gaps between the iterates, which are below this share of the range.
        const double Gap = 0.01;
        double reach = Gap * (diagram.Options.Vary[0].High - diagram.Options.Vary[0].Low);
        return Of(diagram.Observations).FindAll(band => !band.HasExtent
            || !diagram.Iterates.Any(orbit =>
                orbit.Parameters[0] >= band.Low - reach && orbit.Parameters[0] <= band.High + reach));
    }

    public static List<Band> Of(IEnumerable<Observation> observations)
    {
        List<Band> bands = [];
        foreach (var seen in observations.OrderBy(seen => seen.Parameters[0]))
        {
            // Attractors of one kind may coexist, as mirror images do, and each continues the band that is most like it.
            var before = bands.Where(band => band.Precedes(seen)).MinBy(band => Difference(band.Observations[^1], seen));
            if (before is null)
                bands.Add(new(seen.Kind, [seen]));
            else
                before.Observations.Add(seen);
        }

        return bands;
    }

    /// <summary>Where the band's height is known: each simulation, and the ends, which take their nearest.</summary>
    public List<(double Parameter, Observation Seen)> Sections() =>
        [(Low, Observations[0]), .. Observations.Select(seen => (seen.Parameters[0], seen)), (High, Observations[^1])];

    private static double Difference(Observation a, Observation b) =>
        a.Min.Values.Concat(a.Max.Values).Zip(b.Min.Values.Concat(b.Max.Values), (x, y) => Math.Abs(x - y)).Sum();

    private bool Precedes(Observation seen) =>
        seen.Kind == Kind
        && seen.Parameters[0] > Observations[^1].Parameters[0]
        && seen.Low - High <= Rounding * (seen.High - Observations[^1].Low);
}
