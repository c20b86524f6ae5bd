using OxyPlot;

namespace Continuation.Reports.Figures.Canvas;

/// <summary>A cloud of dots in a panel. They are gathered on pixels, so that memory does not grow with their number.</summary>
/// <param name="area">The panel.</param>
/// <param name="columns">In about how many columns they stand. Dots as wide as those are apart leave no stripes.</param>
internal sealed class Dots(OxyRect area, int columns)
{
    // Up to so many dots are shapes. More would make the file slow, and become pixels.
    private const int MostShapes = 4000;

    // Fewer dots than this are drawn larger.
    private const int FewDots = 200;

    // In pixels: the least and the greatest width of a dot.
    private const int NarrowestDot = 2, WidestDot = 5;

    private readonly Dictionary<(int X, int Y), OxyColor> dots = [];

    public int Count => dots.Count;

    /// <summary>Adds a dot at shares of the width and the height, unless it is outside.</summary>
    public void Add(double across, double up, OxyColor colour)
    {
        if (across is >= 0 and <= 1 && up is >= 0 and <= 1)
            dots[(Pixel(across, area.Width), Pixel(up, area.Height))] = colour;
    }

    /// <summary>Draws them, the darkest on top.</summary>
    public void Draw(Picture canvas)
    {
        Raster? raster = dots.Count > MostShapes ? new(area) : null;
        int wide = Math.Clamp(Pixel(1, area.Width) / Math.Max(columns, 1) + 1, NarrowestDot, WidestDot);
        double radius = dots.Count < FewDots ? 2 : 0.8;
        foreach (var ((x, y), colour) in dots.OrderByDescending(dot => dot.Value.G))
        {
            if (raster is null)
            {
                canvas.Circle(
                    new(area.Left + ((x + 0.5) / Raster.Fineness), area.Bottom - ((y + 0.5) / Raster.Fineness)), radius, colour);
            }

            for (int k = 0; k < NarrowestDot * wide; k++)
                raster?.Set(x + (k / NarrowestDot) - (wide / 2), y + (k % NarrowestDot), colour);
        }

        raster?.Draw(canvas);
    }

    private static int Pixel(double share, double length) => (int)Math.Round(share * (length * Raster.Fineness - 1));
}
