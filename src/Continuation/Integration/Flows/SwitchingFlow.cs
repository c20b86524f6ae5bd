using Continuation.LinearAlgebra;
using Continuation.Problems;

namespace Continuation.Integration.Flows;

/// <summary>
/// An explicit method while accuracy limits its steps, and Radau's while only stability would. The test is on hρ, the step
/// times the Jacobian's spectral radius.
/// </summary>
internal sealed class SwitchingFlow : Flow
{
    // The step is compared with the fastest rate this often, and the method changes when so many tests in a row agree.
    private const int Interval = 16, Agreeing = 3;

    // Dormand-Prince 5 is stable up to hρ = 3.3, and on a stiff problem its control settles at a good share of that.
    // The gap between the two thresholds keeps the method from changing back and forth.
    private const double StiffAbove = 1, NonstiffBelow = 0.7;

    // Radau's matrices pay only if more explicit steps than this are left for each state.
    private const double StepsLeftPerState = 100;

    // Radau's first step is at least this share of the time, so that it is not lost in rounding.
    private const double ShortestFirstStep = 1e-12;

    // Taken from numbers between 0 and 1, it gives the power method a first vector with entries of both signs.
    private const double StartShift = 0.4;

    private readonly VectorField field;
    private readonly ExplicitFlow explicitFlow;
    private readonly double tolerance, finalTime;
    private readonly double[] floor, dominant;
    private Flow current;
    private int steps, votes;
    private bool turnedStiff;
    private bool? hasStiffMethod;

    public SwitchingFlow(VectorField field, ExplicitFlow started, double tolerance, double[] floor, double finalTime)
    {
        this.field = field;
        explicitFlow = started;
        current = started;
        this.tolerance = tolerance;
        this.floor = floor;
        this.finalTime = finalTime;
        dominant = Vectors.Of(field.Size, i => Vectors.Arbitrary(i) - StartShift);
    }

    public override bool IsStiff => turnedStiff;

    public override double Time => current.Time;

    public override double[] Position => current.Position;

    public override double Proposal => current.Proposal;

    private bool HasStiffMethod => hasStiffMethod ??=
        this.field.Size <= RadauIntegrator.LargestSize || (this.field.IsSparse && !SizeLimits.FillsUp(this.field));

    public override bool Step(double end)
    {
        steps++;
        if (steps % Interval == 0 && hasStiffMethod != false)
        {
            votes = OtherMethodFits() ? votes + 1 : 0;
            if (votes == Agreeing && HasStiffMethod)
                Switch();
        }

        if (current.Step(end))
            return true;
        if (current != explicitFlow || !HasStiffMethod || !Vectors.IsFinite(Position))
            return false;
        Switch();
        return current.Step(end);
    }

    public override void Interpolate(double at, Span<double> state) => current.Interpolate(at, state);

    private bool OtherMethodFits()
    {
        double stiffness = Proposal * SpectralRadius();
        if (current != explicitFlow)
            return stiffness < NonstiffBelow;
        return stiffness > StiffAbove && finalTime - Time > StepsLeftPerState * Math.Min(field.Size, RadauIntegrator.LargestSize) * Proposal;
    }

    private void Switch()
    {
        turnedStiff = true;
        votes = 0;
        current = current == explicitFlow
            ? new RadauIntegrator(field, Position, tolerance, floor, Math.Max(Proposal, ShortestFirstStep * Time), Time)
            : explicitFlow.Start(Position, Time, finalTime);
    }

    /// <summary>The power method on differences of the field, which needs no Jacobian.</summary>
    private double SpectralRadius()
    {
        // The relative size of a difference is near the square root of the rounding error.
        const double Nudge = 1e-7;

        // A few are enough, since the vector is kept from one test to the next.
        const int Iterations = 4;

        double[] z = Position, f = field.Evaluate(z), unit = Vectors.Of(field.Size, i => Math.Abs(z[i]) + floor[i]);
        double product = 1;
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            double[] nudged = Vectors.Of(z.Length, i => z[i] + (i < unit.Length ? Nudge * unit[i] * dominant[i] : 0));
            double[] moved = field.Evaluate(nudged);
            double[] image = Vectors.Of(unit.Length, i => (moved[i] - f[i]) / (Nudge * unit[i]));
            double size = Vectors.Norm(image);
            if (!double.IsNormal(size))
                return 0;
            Vectors.Scale(image, 1 / size);
            image.CopyTo(dominant, 0);
            product *= size;
        }

        return Math.Pow(product, 1.0 / Iterations);
    }
}
