using Continuation.Arclength;
using Continuation.Cycles.Discretization;
using Continuation.Cycles.Multipliers;
using Continuation.Cycles.Orbits;
using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Cycles;

/// <summary>One cycle of a family.</summary>
internal sealed class CyclePoint : CurvePoint
{
    // A cycle attracts strongly if the logarithms of all its multipliers are below this.
    private const double Strongly = -4;

    // The error that the mesh leaves in the tangent, and how much more the tracer allows for when it watches for folds.
    private const double TangentNoise = 1e-7, WatchMargin = 10;

    // Around a centre, a family reaches the first relative amplitude within the second share of the parameter's scale.
    private const double CentreAmplitude = 0.1, CentreWidth = 1e-9;

    // Multipliers with a larger relative error than this tell nothing of which side of ±1 they are on.
    private const double MostNoise = 0.1;

    // A product of multipliers is held within exp(±this), so that it neither overflows nor loses its sign.
    private const double LargestLog = 300;

    private (double[] Min, double[] Max)? extent;
    private int? spikes;
    private double? length;

    public required Propagator Propagator { get; init; }

    public required OrbitScale Scale { get; init; }

    public Orbit Orbit => new(Propagator, Position);

    /// <summary>The tangent, as a change of the orbit's unknowns.</summary>
    public Orbit TangentOrbit => new(Propagator, Tangent);

    public override double[] Variables => Orbit.Point(0);

    public double Period { get; init; }

    /// <summary>The least and the greatest parameter of its family so far, if that was born at a Hopf point.</summary>
    public (double Low, double High)? Covered { get; init; }

    public Problem Problem => Propagator.Coordinates.Problem;

    public double ParameterScale => Problem.Parameter.Scale(Parameter);

    /// <summary>The size of Newton's last correction. From a guess that was right, it is the rounding of the equations.</summary>
    public double Correction { get; init; }

    /// <summary>See <see cref="Propagator.IsRough"/>.</summary>
    public bool IsRough { get; init; }

    /// <summary>
    /// Between two close folds a multiplier dips or peaks too sharply to be seen coming, but the tangent turns gently. A cycle
    /// that attracts strongly is far from any fold, and in a canard the watch would hold back every step.
    /// </summary>
    public override TestValue[] Watched => field ??= (Singularity, Growth) switch
    {
        (not null, _) => [.. Growth, .. Singularity.Watched],
        (_, [{ Value: < Strongly }, ..]) => Growth,
        _ => [.. Growth, Fold with { Noise = WatchMargin * Fold.Noise }],
    };

    /// <summary>Null on a plain family. A guess has that of the point from which it was made.</summary>
    public Singularity? Singularity { get; set; }

    /// <summary>By falling modulus. Without the trivial one, and on a curve of bifurcations without the critical ones.</summary>
    public Multiplier[] Multipliers => (Stability as FloquetStability)?.Multipliers ?? [];

    /// <summary>The logarithm of the multiplier of each of the <see cref="Coordinates.Invaders"/>, where it is known.</summary>
    public double[] Invasion { get; init; } = [];

    /// <summary>
    /// The sign of the determinant bordered by the tangent. On one mesh, it changes at a branch point and not at a fold.
    /// </summary>
    public int Orientation { get; init; }

    /// <summary>How many segments the error estimate wants in place of each.</summary>
    public double[] Refinement { get; init; } = [];

    /// <summary>At each node, one after another.</summary>
    public double[] Velocities { get; init; } = [];

    /// <summary>The least and the greatest value of each of the user's states.</summary>
    public (double[] Min, double[] Max) Extent => extent ??= OrbitExtent.Of(this);

    /// <summary>See <see cref="OrbitGeometry.Asymmetry"/>.</summary>
    public double[] Asymmetry => field ??= OrbitGeometry.Asymmetry(this, Orbit.Segments);

    /// <inheritdoc cref="OrbitGeometry.Length"/>
    public double Length => length ??= OrbitGeometry.Length(this);

    /// <summary>See <see cref="SpikeCount"/>. For a map, its points.</summary>
    public int Spikes => spikes ??= Problem.IsMap
        ? Orbit.Segments
        : SpikeCount.Of(Vectors.Of(Orbit.Segments, Orbit.Point), Problem.Scaling.Natural);

    /// <summary>The relative error of the multipliers.</summary>
    public double Noise => (Stability as FloquetStability)?.Noise ?? double.PositiveInfinity;

    /// <summary>The parameter's part of the tangent. In a canard it is below the mesh's error, and has no sign.</summary>
    public TestValue Fold => new(Tangent[^1] / ParameterScale, TangentNoise);

    /// <summary>The largest part of the tangent that belongs to any active parameter.</summary>
    public double ParameterSpeed
    {
        get
        {
            double[] values = Orbit.Parameters, rates = TangentOrbit.Parameters;
            return Enumerable.Range(0, values.Length).Max(j => Math.Abs(rates[j]) / Problem.Parameters[j].Scale(values[j]));
        }
    }

    /// <summary>Whether its family has grown out of a Hopf point with no change of the parameter, as around a centre.</summary>
    public bool IsAroundCentre =>
        Covered is { } covered && covered.High - covered.Low < CentreWidth * ParameterScale && Scale.Amplitude > CentreAmplitude;

    /// <summary>d log(period)/ds.</summary>
    public double PeriodGrowth
    {
        get
        {
            Orbit orbit = Orbit, change = TangentOrbit;
            return Enumerable.Range(0, orbit.Segments).Sum(k => orbit.Duration(k) * change.LogDuration(k)) / Period;
        }
    }

    /// <summary>Π (μ − target) for a target of 1 or −1. It changes sign where a multiplier passes that, however fast.</summary>
    public TestValue Passing(double target)
    {
        double log = 0, sign = 1;
        bool certain = Noise < MostNoise;
        foreach (var multiplier in Multipliers)
        {
            var gap = multiplier.Value - target;
            log += Math.Log(gap.Magnitude);
            if (multiplier.IsReal && gap.Real < 0)
                sign = -sign;
            certain &= gap.Magnitude > Noise;
        }

        return new(sign * Math.Exp(Math.Clamp(log, -LargestLog, LargestLog)), certain ? 0 : double.PositiveInfinity);
    }
}
