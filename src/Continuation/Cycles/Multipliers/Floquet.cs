using System.Runtime.InteropServices;
using Continuation.Cycles.Orbits;
using Continuation.LinearAlgebra;

namespace Continuation.Cycles.Multipliers;

/// <summary>
/// The multipliers of a cycle, and how far they can be trusted. The flow carries the velocity to the velocity, so each
/// piece of the linearised flow is restricted to the planes normal to it. That removes the trivial multiplier exactly,
/// even where another meets it; and by how much the velocity is not carried along measures the error. The pieces' product is
/// left to <see cref="PeriodicSchur"/>, and checked by Liouville's formula.
/// </summary>
internal sealed class Floquet(int n) : IFlowPieces
{
    // The multipliers of a well-resolved orbit still have the first relative error. A weak one is resolved to rounding.
    private const double LeastNoise = 1e-8, Rounding = 1e-13;

    // Liouville's formula may be missed by this share of the fastest mode's logarithm, through that mode's own error.
    private const double ToleratedMisfit = 1e-3;

    // A real multiplier whose logarithm is below this is known better from Liouville's formula than from the pieces.
    private const double FastLog = -10;

    // The restricted pieces, one (n − 1) × (n − 1) matrix after another.
    private readonly List<double> factors = [];
    private readonly double[] matrix = new double[n * n], sums = new double[n];

    // The Householder vectors at the start and the end of the latest piece.
    private double[] from = new double[n], to = new double[n];
    private double[] unit = [], copy = [];
    private int[] invaders = [];

    // The sum of the angles by which the pieces miss the velocity.
    private double velocityError;
    private bool stiff;

    /// <summary>How many pieces of the flow the last round had.</summary>
    public int Pieces => n == 1 ? 0 : factors.Count / ((n - 1) * (n - 1));


    public bool Resolved { get; private set; }

    /// <summary>The logarithms of the multipliers that were set apart.</summary>
    public double[] Invasion { get; private set; } = [];

    public (Multiplier[] Multipliers, double Noise) Compute(Orbit orbit, OrbitScale scale)
    {
        if (n == 1)
            return ([], Rounding);
        if (orbit.Coordinates.Problem.IsMap)
            return (Product(orbit, scale), Rounding * orbit.Segments);

        // Liouville's formula is all there is to know in the plane.
        double divergence = orbit.Propagator.Divergence;
        double least = Math.Max(LeastNoise * orbit.Coordinates.Strength, Rounding);
        if (n == 2)
            return ([new(divergence, 0)], least);

        var multipliers = Product(orbit, scale);
        double misfit = divergence - multipliers.Sum(multiplier => multiplier.Log), noise = least + velocityError;
        if (!double.IsFinite(misfit + noise))
            return (Vectors.Of(n - 1, _ => default(Multiplier)), double.PositiveInfinity);

        // The misfit belongs to the fastest mode, which an implicit step damps far too little. Beyond that it is an alarm.
        var fastest = multipliers[^1];
        if (!stiff && Math.Abs(misfit) > ToleratedMisfit * (1 + Math.Abs(fastest.Log)))
        {
            noise += Math.Abs(misfit);
        }
        else if (fastest.IsReal && fastest.Log < FastLog && !Invasion.Contains(fastest.Log))
        {
            // The product of all the multipliers is positive.
            bool negative = int.IsOddInteger(multipliers[..^1].Count(other => other.IsNegative));
            multipliers[^1] = Multiplier.Real(fastest.Log + (stiff ? Math.Min(misfit, 0) : misfit), negative);
        }

        // A mode that grew too fast to be followed has gained at least what the others leave unexplained.
        if (!Resolved && misfit > 0)
            multipliers[0] = new(multipliers[0].Log + misfit, multipliers[0].Angle);
        return (multipliers, Resolved ? noise : double.PositiveInfinity);
    }


    public void Begin(ReadOnlySpan<double> velocity, double[] scale)
    {
        unit = scale;
        velocityError = 0;
        stiff = false;
        Resolved = true;
        SetApart([], []);
        factors.Clear();
        WriteReflector(velocity, to);
    }


    public void Approximate(bool resolved)
    {
        stiff = true;
        Resolved = resolved;
    }


    public void SetApart(int[] states, double[] exponents) => (invaders, Invasion) = (states, exponents);


    public void Add(int segment, ReadOnlySpan<double> flow, int stride, ReadOnlySpan<double> velocity)
    {
        (from, to) = (to, from);
        WriteReflector(velocity, to);
        if (invaders.Length > 0)
            flow = WithoutInvaders(flow, stride);

        // The scaled piece A becomes (I − wwᵀ)A(I − vvᵀ), whose first row and column belong to the velocity.
        Span<double> a = matrix, sum = sums, v = from, w = to;
        sum.Clear();
        for (int i = 0, at = 0; i < n; i++, at += n)
        {
            double perUnit = 1 / unit[i], along = 0;
            for (int j = 0; j < n; j++)
            {
                double entry = flow[i * stride + j] * unit[j] * perUnit;
                a[at + j] = entry;
                along += entry * v[j];
            }

            for (int j = 0; j < n; j++)
            {
                double entry = a[at + j] - along * v[j];
                a[at + j] = entry;
                sum[j] += w[i] * entry;
            }
        }

        double lost = 0;
        for (int i = 1; i < n; i++)
        {
            lost += Math.Abs(a[i * n] - w[i] * sum[0]);
            for (int j = 1; j < n; j++)
                factors.Add(a[i * n + j] - w[i] * sum[j]);
        }

        velocityError += lost / Math.Abs(a[0] - w[0] * sum[0]);
    }

    private Multiplier[] Product(Orbit orbit, OrbitScale scale)
    {
        orbit.Propagator.Transport(orbit, scale, this);
        return WithInvaders(PeriodicSchur.Eigenvalues(CollectionsMarshal.AsSpan(factors), n - 1));
    }

    /// <summary>
    /// A piece of the flow in which each invader stays as it is and moves nothing else: its multiplier is then 1.
    /// </summary>
    private double[] WithoutInvaders(ReadOnlySpan<double> flow, int stride)
    {
        if (copy.Length < flow.Length)
            copy = new double[flow.Length];
        flow.CopyTo(copy);
        foreach (int invader in invaders)
        {
            for (int i = 0; i < n; i++)
            {
                copy[i * stride + invader] = 0;
                copy[invader * stride + i] = 0;
            }

            copy[invader * stride + invader] = 1;
        }

        return copy;
    }

    /// <summary>Puts the invaders' own multipliers in the place of the 1 that each was given.</summary>
    private Multiplier[] WithInvaders(Multiplier[] multipliers)
    {
        if (invaders.Length == 0)
            return multipliers;
        var others = Multiplier.WithoutNearest(multipliers, 1, invaders.Length);
        var own = Invasion.Select(exponent => new Multiplier(exponent, 0));
        return [.. others.Concat(own).OrderByDescending(each => each.Log)];
    }

    /// <summary>The v for which I − vvᵀ reflects the first axis onto the line of the velocity.</summary>
    private void WriteReflector(ReadOnlySpan<double> velocity, double[] v)
    {
        for (int i = 0; i < n; i++)
            v[i] = velocity[i] / unit[i];
        double speed = Vectors.Norm(v);
        v[0] += Math.CopySign(speed, v[0]);
        Vectors.Scale(v, 1 / Math.Sqrt(speed * Math.Abs(v[0])));
    }
}
