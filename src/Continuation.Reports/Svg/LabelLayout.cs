using OxyPlot;

namespace Continuation.Reports;

/// <summary>Finds each label a place in its panel, clear of markers and other labels and, if possible, of curves.</summary>
internal sealed class LabelLayout(OxyRect area, List<List<ScreenPoint>> curves, List<ScreenPoint> markers)
{
    /// <summary>A label this far from its marker, or farther, needs a line to it.</summary>
    public const double Far = 12;

    // Lying on a curve, or nearer to another marker than to its own, is as bad as being this much farther away.
    private const double CurvePenalty = 30, NeighbourPenalty = 20;

    private static readonly double[] Gaps = [5, 14, 26, 40, 58];

    // Diagonals first, since branches mostly leave a point sideways.
    private static readonly ScreenVector[] Directions =
        [new(1, -1), new(-1, -1), new(1, 1), new(-1, 1), new(0, -1), new(0, 1), new(1, 0), new(-1, 0)];

    private readonly List<OxyRect> taken = markers.ConvertAll(at => Around(at, 2 * Style.MarkerRadius, 2 * Style.MarkerRadius));

    /// <summary>The box for the label of a marker, or null if there is no room.</summary>
    public OxyRect? Place(ScreenPoint marker, OxySize size)
    {
        OxyRect? best = null;
        double least = double.PositiveInfinity;
        foreach (double gap in Gaps)
        {
            foreach (var direction in Directions)
            {
                ScreenVector offset = new(direction.X * (gap + (size.Width / 2)), direction.Y * (gap + (size.Height / 2)));
                var box = Around(marker + offset, size.Width, size.Height);
                if (gap >= least || !IsFree(box))
                    continue;
                double cost = gap + (CrossesCurve(box) ? CurvePenalty : 0) + (Misleads(box, marker) ? NeighbourPenalty : 0);
                if (cost < least)
                    (best, least) = (box, cost);
            }
        }

        if (best is { } chosen)
            taken.Add(chosen.Inflate(new OxyThickness(3)));
        return best;
    }

    public static ScreenPoint Nearest(OxyRect box, ScreenPoint marker) =>
        new(Math.Clamp(marker.X, box.Left, box.Right), Math.Clamp(marker.Y, box.Top, box.Bottom));

    private static OxyRect Around(ScreenPoint centre, double width, double height) =>
        new(centre.X - (width / 2), centre.Y - (height / 2), width, height);

    private bool IsFree(OxyRect box)
    {
        foreach (var other in taken)
        {
            if (other.Left < box.Right && box.Left < other.Right && other.Top < box.Bottom && box.Top < other.Bottom)
                return false;
        }

        return area.Contains(box.TopLeft) && area.Contains(box.BottomRight);
    }

    private bool Misleads(OxyRect box, ScreenPoint marker) =>
        markers.Exists(other => box.Center.DistanceTo(other) < box.Center.DistanceTo(marker));

    private bool CrossesCurve(OxyRect box)
    {
        Window window = new(box.Left, box.Right, box.Top, box.Bottom);
        return curves.Exists(curve => window.Clip(curve.ConvertAll(at => new DataPoint(at.X, at.Y))).Count > 0);
    }
}
