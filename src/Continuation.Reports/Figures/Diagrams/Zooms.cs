using Continuation.Reports.Figures.Points;

namespace Continuation.Reports.Figures.Diagrams;

/// <summary>Chooses the places where the stable behaviour changes within too little of the range to be seen.</summary>
internal static class Zooms
{
    private const int MostZooms = 2;

    // As shares of the range: a family of cycles narrower than this is hard to read, and so is what lies between two points.
    private const double NarrowFamily = 0.06, ClosePoints = 0.025;

    // Points that are closer than this share of the range are one to the eye, in any zoom that shows their surroundings.
    private const double Coincident = 1e-4;

    // A pair of points this many times wider than a narrow family would hide it again, were they to share a zoom.
    private const double Swamping = 5;

    // Room on each side of what is shown, as a share of its width.
    private const double SideMargin = 0.35;

    public static IEnumerable<View> Of(Diagram diagram, View whole)
    {
        // A map has narrow windows all over, and its iterates are too sparse for a zoom on any.
        if (diagram.Iterates.Count > 0)
            return [];

        List<SpecialPoint> decisive = [.. diagram.Points.Where(MainPoints.Decisive(diagram).Contains)];
        List<View> families = [.. NarrowFamilies(whole, decisive)], zooms = [];
        bool Swamps(View pair) =>
            families.Exists(family => family.Overlaps(Widened(pair, whole)) && pair.Width > Swamping * family.Width);

        // The wider a stretch of behaviour, the likelier anyone is to meet it.
        var pairs = ClosePairs(whole, decisive).Where(pair => !Swamps(pair)).OrderByDescending(pair => pair.Width);
        foreach (var zoom in families.Concat(pairs).Select(detail => Widened(detail, whole)))
        {
            int overlap = zooms.FindIndex(zoom.Overlaps);
            if (overlap >= 0)
                zooms[overlap] = Union(zooms[overlap], zoom);
            else if (zooms.Count < MostZooms && zoom.Width > View.Resolution * Math.Max(Math.Abs(zoom.High), whole.Width))
                zooms.Add(zoom);
        }

        return zooms.OrderBy(zoom => zoom.Low).Select(zoom =>
            zoom with { Subjects = [.. decisive.Where(point => zoom.Shows(point.Solution)).Select(point => point.Id)] });
    }

    private static IEnumerable<View> NarrowFamilies(View whole, List<SpecialPoint> decisive) =>
        from branch in whole.Focus
        where branch is { Kind: SolutionKind.Cycle, Samples.Count: > 1 }
        where decisive.Exists(point => point.Branches.Contains(branch.Id))
        let family = new View(whole.X, branch.Samples.Min(whole.Place), branch.Samples.Max(whole.Place), [branch])
        where family.Width < NarrowFamily * whole.Width && family.Overlaps(whole)
        orderby family.Width descending
        select family;

    private static IEnumerable<View> ClosePairs(View whole, List<SpecialPoint> decisive)
    {
        foreach (var (a, b) in decisive.Zip(decisive.Skip(1)))
        {
            List<Branch> through = [.. whole.Focus.Where(branch => a.Branches.Concat(b.Branches).Contains(branch.Id))];
            View pair = new(whole.X, whole.Place(a.Solution), whole.Place(b.Solution), through);
            double share = pair.Width / whole.Width;

            // On different branches, such points are mirror images or the two sides of one event.
            if (share < ClosePoints && pair.Overlaps(whole) && (share > Coincident || a.Branches.Any(b.Branches.Contains)))
                yield return pair;
        }
    }

    private static View Widened(View view, View whole) => view with
    {
        Low = Math.Max(view.Low - (SideMargin * view.Width), whole.Low),
        High = Math.Min(view.High + (SideMargin * view.Width), whole.High),
    };

    private static View Union(View a, View b) =>
        a with { Low = Math.Min(a.Low, b.Low), High = Math.Max(a.High, b.High), Focus = [.. a.Focus.Union(b.Focus)] };
}
