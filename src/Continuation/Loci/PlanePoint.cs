namespace Continuation;

/// <summary>A place in the plane of two parameters.</summary>
/// <param name="X">The first parameter.</param>
/// <param name="Y">The second.</param>
public readonly record struct PlanePoint(double X, double Y);
