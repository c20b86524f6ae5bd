using Continuation.Arclength;
using Continuation.Cycles.Bifurcations;
using Continuation.Cycles.Discretization;
using Continuation.Cycles.Multipliers;
using Continuation.Cycles.Orbits;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Cycles;

/// <summary>
/// A family of cycles: each segment ends where the next begins. Every segment's duration is an unknown, so each node is
/// free to slide along the orbit, and a phase condition at each asks that a change be no mere sliding. The mesh thus moves
/// with the orbit's features, and a canard or a long wait at a saddle takes tens of steps instead of thousands.
/// A curve of bifurcations of cycles is a subclass with one more active parameter and one more condition.
/// </summary>
internal class CycleCurve : Curve<CyclePoint>
{
    // A family that lives in a sliver of the range would be a hairpin in the range's own unit. So its unit is at most this many
    // times the part that it has covered.
    private const double UnitsPerCovered = 8;

    // That unit is at least this share of the parameter's scale. The weaker a family is, the more rounding moves it.
    private const double LeastUnit = 1e-4;

    // The multipliers' relative error is taken to be this many times Newton's last correction.
    private const double NoisePerCorrection = 10;

    // In a family around a centre, whatever moves the multipliers is the parameter's own error, however much magnified.
    private const double CentreNoise = 0.1;

    // An equilibrium solves the equations too. Newton's method is collapsing onto one if the amplitude falls by this factor.
    private const double Collapse = 6;

    // A cycle costs far more than an equilibrium, so its steps are coarser. StepLimits says what each of these is.
    private const double ShortestStep = 1e-7, Resolution = 1e-3, Tolerance = 1e-6;

    private static readonly StepLimits Coarse =
        new(FirstStep: 0.05, LongestStep: 0.3, ShortestStep, Resolution, Turn: 0.2, Tolerance, Steps: 1500);

    // The cycles of a map cost little and have no mesh, and its windows are narrow.
    private static readonly StepLimits OfMaps =
        new(FirstStep: 0.011, LongestStep: 0.2, ShortestStep: 1e-9, Resolution: 1e-4, Turn: 0.1, Tolerance: 1e-10, Steps: 1500);

    private readonly Floquet floquet;

    private double[] lastDirection = [];

    public CycleCurve(Problem problem, CoordinateChooser chooser)
    {
        Problem = problem;
        Chooser = chooser;
        floquet = new(problem.Size);
        Scale = new(problem.Size);
        Equations = new(problem, Scale);
    }

    public override StepLimits Limits => Problem.IsMap ? OfMaps : Coarse;

    /// <summary>The work done so far, in the units of <see cref="Problems.Work"/>.</summary>
    public double Work { get; protected set; }

    public Problem Problem { get; }

    public CoordinateChooser Chooser { get; }

    /// <summary>Of the orbit that was last linearised.</summary>
    protected OrbitScale Scale { get; }

    protected BorderedSystem Equations { get; }

    public override double LongestStep(CyclePoint from) => Math.Min(Limits.LongestStep, Homoclinic.SpiralStep(from));

    public override CyclePoint? Rebase(CyclePoint point)
    {
        var coordinates = Chooser.Review(point.Orbit);
        if (coordinates != point.Orbit.Coordinates)
            point = CycleSwitching.ChangeCoordinates(this, point, coordinates) ?? point;
        return Mesh.Adapt(this, point);
    }

    /// <summary>A point that is not corrected or examined: an orbit, a direction and the scale there.</summary>
    public CyclePoint Guess(
        Orbit orbit, double[] direction, (double Low, double High)? covered = null, Singularity? singularity = null)
    {
        var own = new OrbitScale(orbit.Size);
        own.Measure(orbit);
        if (covered is var (low, high))
            covered = (Math.Min(low, orbit.Parameter), Math.Max(high, orbit.Parameter));
        double[] weights = Weights(orbit, own, covered);
        return new()
        {
            Propagator = orbit.Propagator,
            Position = orbit.Unknowns,
            Tangent = CurvePoint.Normalized(weights, direction),
            Weights = weights,
            Scale = own,
            Covered = covered,
            Singularity = singularity,
        };
    }

    /// <summary>The cycle near a guess, at the guess's principal parameter, heading for larger values.</summary>
    public CyclePoint? SolveAtParameter(Orbit guess)
    {
        double[] upwards = Vectors.Unit(guess.Unknowns.Length, guess.Unknowns.Length - 1);
        return CorrectAtParameter(Guess(guess, upwards), [.. guess.Unknowns], Limits.Tolerance);
    }

    /// <summary>Examines an orbit as it is, where the corrector would be singular.</summary>
    public CyclePoint? ExamineAsGiven(Orbit orbit, double[] direction, CyclePoint near) =>
        Propagate(orbit) ? Examine(near, orbit.Unknowns, direction, 0) : null;

    /// <summary>The same point, heading the other way.</summary>
    public CyclePoint? Reverse(CyclePoint point) =>
        Correct(Guess(point.Orbit, Vectors.Negated(point.Tangent), point.Covered, point.Singularity));

    /// <summary>Where another family branches off, its direction across this one: a step of inverse iteration finds it.</summary>
    public double[]? SecondDirection(CyclePoint point)
    {
        var orbit = point.Orbit;
        if (!Propagate(orbit))
            return null;

        // The system is all but singular, so its solution for random residuals lies along the null vector.
        var layout = orbit.Propagator.Layout;
        var random = new Random(1);
        for (int k = 0; k < orbit.Segments; k++)
        {
            for (int i = 0; i < orbit.Size; i++)
                orbit.Propagator.Map(k)[layout.At(i, layout.Residual)] = (random.NextDouble() - 0.5) * Scale.Unit[i];
        }

        double[] step = new double[orbit.Unknowns.Length], row = new double[point.Weights.Length];
        point.WriteBorder(row);
        if (!Equations.Solve(orbit, Conditions(point, orbit), row, step, new double[step.Length]))
            return null;
        orbit.Propagator.Complete(new(orbit.Propagator, step), withResidual: false);
        return step;
    }

    /// <summary>
    /// One condition for each further active parameter, at the orbit that was last linearised, on the mesh of a point nearby.
    /// Those of a plain family hold the further parameters where they are.
    /// </summary>
    protected virtual ScalarCondition[] Conditions(CyclePoint near, Orbit orbit) => HeldParameters(orbit);

    /// <summary>Of a solution, right after its last linearisation, which was off by <paramref name="error"/>.</summary>
    protected virtual Stability StabilityOf(CyclePoint solution, double error)
    {
        var (multipliers, noise) = Multipliers(solution.Orbit);
        return StabilityOf(solution, error, multipliers, noise);
    }

    /// <summary>The same, given the multipliers that count and their error on the mesh.</summary>
    protected static FloquetStability StabilityOf(CyclePoint solution, double error, Multiplier[] multipliers, double noise)
    {
        noise += NoisePerCorrection * error * Math.Pow(solution.Orbit.Coordinates.Strength, 2);
        return new(multipliers, noise + (solution.IsAroundCentre ? CentreNoise : 0));
    }

    /// <summary>Of a point that has just been examined.</summary>
    protected virtual Singularity? SingularityOf(CyclePoint near, CyclePoint point) => null;

    /// <summary>Those of the orbit that was last linearised, and their relative error.</summary>
    protected (Multiplier[] Multipliers, double Noise) Multipliers(Orbit orbit)
    {
        var found = floquet.Compute(orbit, Scale);
        Work += floquet.Pieces * orbit.Propagator.SegmentWork;
        return found;
    }

    protected bool Propagate(Orbit orbit)
    {
        Work += orbit.Segments * orbit.Propagator.SegmentWork;
        Scale.Measure(orbit);
        return orbit.Propagator.Linearize(orbit, Scale);
    }

    /// <summary>The weaker and the smaller a cycle is, the further the rounding of its states moves it.</summary>
    protected override double RoundingFloor(CyclePoint near)
    {
        // The floor at a strength and an amplitude of 1, and the highest that still leaves a cycle of any use.
        const double Rounding = 1e-10, Highest = 1e-3;
        var coordinates = near.Orbit.Coordinates;
        if (!coordinates.IsWeak)
            return UsualFloor;
        return Math.Clamp(Rounding / (coordinates.Strength * Math.Min(1, near.Scale.Amplitude)), UsualFloor, Highest);
    }

    protected override bool Linearize(CyclePoint near, double[] z, ReadOnlySpan<double> row, double[] step, double[] direction)
    {
        var orbit = new Orbit(near.Propagator, z);
        if (!Propagate(orbit) || !(Scale.Amplitude > near.Scale.Amplitude / Collapse))
            return false;
        lastDirection = direction;
        return Solve(near, orbit, row, step, direction);
    }

    /// <summary>Newton's step and the direction along the curve, at the orbit that was last linearised.</summary>
    protected virtual bool Solve(CyclePoint near, Orbit orbit, ReadOnlySpan<double> row, double[] step, double[] direction) =>
        Solve(orbit, Conditions(near, orbit), row, step, direction);

    /// <summary>The same under other conditions than the curve's own.</summary>
    protected bool Solve(Orbit orbit, ScalarCondition[] conditions, ReadOnlySpan<double> row, double[] step, double[] direction)
    {
        if (!Equations.Solve(orbit, conditions, row, step, direction))
            return false;
        orbit.Propagator.Complete(new(orbit.Propagator, step), withResidual: true);
        orbit.Propagator.Complete(new(orbit.Propagator, direction), withResidual: false);
        return true;
    }

    protected override CyclePoint Examine(CyclePoint near, double[] z, double[] direction, double error)
    {
        var orbit = new Orbit(near.Propagator, z);
        var guess = Guess(orbit, direction, near.Covered);
        var stability = StabilityOf(guess, error);
        bool reversed = lastDirection.Length == z.Length && Vectors.Dot(lastDirection, direction) < 0;
        CyclePoint point = new()
        {
            Propagator = orbit.Propagator,
            Position = z,
            Tangent = guess.Tangent,
            Weights = guess.Weights,
            Scale = guess.Scale,
            Covered = guess.Covered,
            Period = Problem.HasClock ? ClockTime(orbit) : orbit.Propagator.Durations.Take(orbit.Segments).Sum(),
            Invasion = floquet.Invasion,
            Correction = error,
            IsRough = orbit.Propagator.IsRough,
            Stability = stability,
            Orientation = reversed ? -Equations.Orientation : Equations.Orientation,
            Refinement = Vectors.Of(orbit.Segments, k => orbit.Propagator.Refinement(k)),
            Velocities = orbit.Propagator.Velocities(orbit),
        };
        point.Singularity = SingularityOf(near, point);
        return point;
    }

    private static ScalarCondition[] HeldParameters(Orbit orbit)
    {
        ScalarCondition[] conditions = orbit.FurtherParameters.IsEmpty ? [] : new ScalarCondition[orbit.FurtherParameters.Length];
        for (int j = 0; j < conditions.Length; j++)
        {
            var gradient = Orbit.Empty(orbit.Propagator, orbit.Segments);
            gradient.FurtherParameters[j] = 1;
            conditions[j] = new(0, gradient.Unknowns);
        }

        return conditions;
    }

    /// <summary>The period as the whole number of the clock's turns gives it, without the rounding of the durations.</summary>
    private double ClockTime(Orbit orbit) => orbit.Coordinates.Winding[^1] / Problem.Field.Evaluate(orbit.Point(0))[^1];

    private double[] Weights(Orbit orbit, OrbitScale own, (double Low, double High)? covered)
    {
        var weights = new double[orbit.CondensedLength];
        int at = 0;
        for (int k = 0; k < orbit.Segments; k++)
        {
            foreach (double weight in own.Weight)
                weights[at++] = weight / orbit.Segments;
            weights[at++] = BorderedSystem.DurationWeight / orbit.Segments;
        }

        for (int j = 0; j < orbit.FurtherParameters.Length; j++)
            weights[at++] = Math.Pow(Problem.Parameters[j].Scale(orbit.FurtherParameters[j]), -2);

        double unit = Problem.Parameter.Scale(orbit.Parameter);
        if (covered is var (low, high))
        {
            double least = unit * Math.Min(1, LeastUnit / orbit.Coordinates.Strength);
            unit = Math.Clamp(UnitsPerCovered * (high - low), least, unit);
        }

        weights[^1] = Math.Pow(unit, -2);
        return weights;
    }
}
