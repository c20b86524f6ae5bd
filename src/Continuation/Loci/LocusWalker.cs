namespace Continuation;

/// <summary>Follows one curve of bifurcations, and finds the points of codimension two on it.</summary>
internal sealed class LocusWalker(
    Problem problem, Locus locus, Trail<LocusPoint> trail, Loci known, CancellationToken cancellation)
    : Walker<LocusPoint>(problem, locus, trail, cancellation)
{
    // A test's zero is sought to this share of a step. With the curve's own equations, the test is the point's defining system.
    private const double Precision = 1e-14;

    // A fold's curvature, against the terms of the equations: below the first a cusp may be near, and the second is zero.
    private const double NearCusp = 1e-2, AtCusp = 1e-7;

    private readonly Locus locus = locus;

    protected override List<Station<LocusPoint>>? Events(Arc<LocusPoint> arc)
    {
        var (start, end) = (arc.Start, arc.End);
        bool takens = start.Takens.Opposes(end.Takens), hopf = locus.Kind == SolutionKind.Hopf;
        var crossing = arc.Crossings();

        // One thing at a time: a pole of l1 at a zero eigenvalue could hide a zero beside it.
        if ((takens || crossing.Count > 0) && arc.Length > (hopf || crossing.Count > 2 ? 1e-3 : 1))
            return null;

        List<Station<LocusPoint>> found = [];
        bool Add(PointType type, Func<LocusPoint, double> test, Func<LocusPoint, bool> confirms, int? other = null)
        {
            if (arc.Locate(test, Precision) is not { } point)
                return false;
            double error = Math.Abs(test(point) / (test(end) - test(start))) * arc.Length + 1e-14;
            error *= Problem.ParameterScale(point.Parameter);
            if (confirms(point))
                found.Add(new(point, CodimensionTwo.At(Problem, type, point, error, other is { } k ? point.Others[k] : null)));
            return true;
        }

        bool complete = !takens || Add(PointType.BT, point => point.Takens.Value, _ => true);
        if (start.Degeneracy.Opposes(end.Degeneracy))
        {
            // l1 also changes sign at a pole, and a fold's curvature where it meets a curve of branch points.
            complete &= Add(hopf ? PointType.GH : PointType.CP, point => point.Degeneracy.Value, point =>
                hopf
                    ? Math.Abs(point.Degeneracy.Value) < 1e-7 && point.Degeneracy.Noise > 0
                    : !CodimensionTwo.IsBranchPoint(Problem, point.Point));
        }

        foreach (int k in crossing.Where(k => start.Others[k].Imaginary >= 0 || end.Others[k].Imaginary >= 0))
        {
            // A second real zero is no point of its own: it is the Bogdanov-Takens point, or two curves crossing.
            bool pair = crossing.Contains(k + 1) && start.Others[k].Imaginary > 0;
            if (pair || hopf)
            {
                complete &= Add(pair && hopf ? PointType.HH : PointType.ZH, point =>
                    point.Growth[k].Value, point => point.Others[k].Imaginary != 0 == pair, k);
            }
        }

        return complete || arc.Length < 1e-8 ? found : null;
    }

    protected override LocusPoint? Return(Arc<LocusPoint> arc) => arc.Contains(Trail.Start.Position) ? Trail.Start : null;

    protected override BranchEnd? Ending(Leg<LocusPoint> leg)
    {
        var point = leg.To.Point;
        if (leg.To.Event is CodimensionTwo special)
            known.Register(special);
        if (locus.Kind == SolutionKind.Hopf && (leg.To.Event?.Type == PointType.BT || point.Takens.Sign < 0))
            return new(EndReason.Point, $"turns into neutral saddles at {Describe(point)}");
        if (DegenerateCusp(point) is { Event: CodimensionTwo cusp } limit)
        {
            known.Register(cusp);
            Side.Limit = limit;
            return new(EndReason.Point, $"ends at {Describe(limit.Point)}, in a cusp that the two parameters do not unfold");
        }

        return Enumerable.Range(0, Problem.Size - 1)
            .Any(i => Math.Abs(point.Point[i]) > EquilibriumWalker.Infinite * Problem.Room[i])
            ? new(EndReason.Unbounded, $"runs off to infinity near {Describe(point)}")
            : null;
    }

    protected override (double[] Min, double[] Max) Extent(LocusPoint point)
    {
        double[] state = Problem.Reduction.State(point.Point);
        return (state, state);
    }

    protected override string Describe(LocusPoint point) => Problem.Parameters(point.Point).ToString();

    // On a face the curve meets another, and Newton's method cannot tell them apart. A short cubic across the face can.
    protected override LocusPoint Exit(Arc<LocusPoint> arc, int state, LocusPoint found)
    {
        const double Span = 1e-3;
        int i = Array.IndexOf(Problem.Reduction.Kept, state);
        double s = arc.Start.Advance(found.Position);
        if (i < 0 || i == Problem.Size - 1 || (arc.At(s - Span), arc.At(s + Span)) is not ({ } before, { } after)
            || before.Position[i] * after.Position[i] >= 0)
        {
            return found;
        }

        var across = new Arc<LocusPoint>(locus, before, after);
        var (low, high) = (0.0, across.Length);
        for (int halving = 0; halving < 50; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = across.Interpolate(middle)[i] * before.Position[i] > 0 ? (middle, high) : (low, middle);
        }

        return locus.Adopt(before, across.Interpolate(low)) ?? found;
    }

    protected override BranchEnd Leaves(int state, LocusPoint last) =>
        state == Problem.Domain.Low.Length - 1 ? new(EndReason.Range, $"reaches {Describe(last)}") : base.Leaves(state, last);

    protected override BranchEnd GiveUp(EndReason reason, LocusPoint last)
    {
        double first = last.Parameter, second = last.Point[^2], unit = Problem.ScaleAt(last.Point)[^2];
        bool atEdge = Math.Min(second - Problem.Domain.Low[^1], Problem.Domain.High[^1] - second) < 1e-7 * unit
            || Math.Min(first - Problem.Low, Problem.High - first) < 1e-7 * Problem.ParameterScale(first);
        if (reason == EndReason.Stalled && atEdge)
            return new(EndReason.Range, $"reaches {Describe(last)}");

        // The equations of a curve are singular where it runs into a branch point of higher order, as on the edge of a face.
        bool onFace = Enumerable.Range(0, Problem.Size - 1)
            .Any(i => Math.Abs(last.Point[i]) < 1e-5 * Problem.Scale[i] && last.Point[i] * last.Tangent[i] < 0);
        return reason == EndReason.Stalled && onFace
            ? new(EndReason.Domain, $"meets the boundary at {Describe(last)}")
            : base.GiveUp(reason, last);
    }

    /// <summary>
    /// The cusp just ahead, if neither parameter unfolds it. A fold curve is smooth in the states at any other, but here it
    /// turns back in them too, so no step leads through.
    /// </summary>
    private Station<LocusPoint>? DegenerateCusp(LocusPoint point)
    {
        if (locus.Kind != SolutionKind.Fold || !(Math.Abs(point.Degeneracy.Value) < NearCusp)
            || SingularPoint.Near(Problem, point) is not var (z, error) || point.Advance(z) <= 0
            || locus.Adopt(point, z) is not { } cusp || !(Math.Abs(cusp.Degeneracy.Value) < AtCusp))
        {
            return null;
        }

        return new(cusp, CodimensionTwo.At(Problem, PointType.CP, cusp, error * Problem.ParameterScale(cusp.Parameter)));
    }
}
