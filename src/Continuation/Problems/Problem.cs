using Continuation.Expressions.Evaluation;
using Continuation.LinearAlgebra;
using Continuation.Problems.Structure;

namespace Continuation.Problems;

/// <summary>
/// A model made ready for numerical work: k of its parameters are active and the others are numbers, removable singularities are
/// removed, and conserved totals are reduced away. A point z holds the states that are left, then the further active parameters,
/// and last the principal one.
/// </summary>
internal sealed class Problem
{
    /// <param name="model">The model.</param>
    /// <param name="options">Checked options, with the model's domain filled in.</param>
    /// <param name="ranges">The parameters to vary, the principal one first. With none, z ends in a 0 that has no effect.</param>
    public Problem(Model model, DomainOptions options, params IReadOnlyList<Bounds> ranges)
        : this(model, options, ranges, (bound, _) => bound)
    {
    }

    private Problem(
        Model model, DomainOptions options, IReadOnlyList<Bounds> ranges, Func<BoundModel, Bounds[], BoundModel> translate)
    {
        if (model.States.Count > SizeLimits.MostSparse)
            throw SizeLimits.Refusal(model.States.Count, $"equilibria are computed for up to {SizeLimits.MostSparse}");

        Bounds[] active = [.. ranges.Skip(1), .. ranges.Take(1)];
        var bound = new BoundModel(model, options, Array.ConvertAll(active, range => range.Name));
        double[] declared = [.. model.States.Keys.Select(name => model.Folded.GetValueOrDefault(name)), 0];
        if (bound.Next is not null)
        {
            var (next, turns) = Increments.Lifted(bound.Next, bound.States, bound.Parameters, active);
            bound = bound with { Next = next, Rates = Increments.Of(next, bound.States) };
            declared = [.. turns.Zip(declared, (lifted, folded) => lifted > 0 ? lifted : folded), 0];
        }

        bound = translate(bound, active);
        RefuseUnsuitable(model, bound);
        HasClock = bound.HasClock;

        // Where nothing is varied, a nameless parameter that is 0 takes the last place in z.
        bool noneVaried = active.Length == 0;
        Expression[] symbols = bound.Parameters;
        double[] values = [.. active.Zip(bound.ParameterValues, (range, p) => Math.Clamp(p, range.Low, range.High))];
        if (noneVaried)
        {
            active = [new("", 0, 0)];
            symbols = [Expression.Symbol("")];
            values = [0];
        }

        // The equations in all the user's states, with their scales.
        double[] start = [.. bound.Initial, .. values];
        FullField = new([.. bound.States, .. symbols], bound.Rates);
        bool isPlainFlow = !HasClock && bound.Next is null;
        SizeLimits.Refuse(FullField, ranges.Count, isPlainFlow);
        FullScale = NaturalScale.Of(FullField.Variables, FullField.Rates, start);

        // Each conserved total eliminates one state.
        Reduction = new(Totals(start), bound.Initial);
        if (Reduction.Kept.Length == (HasClock ? 1 : 0))
            throw new ModelException("Nothing moves: every rate is zero at these parameter values.");
        Field = Reduction.Reduce(FullField);
        Map = bound.Next is null ? null : Reduction.Reduce(new(FullField.Variables, bound.Next));
        Start = Reduction.Keep(start);
        IsSparse = SizeLimits.IsSparse(Field, ranges.Count, isPlainFlow);

        // An angle has no bounds, and its unit is the radian.
        Angles = FindAngles(model, options, active, Reduction.Keep(declared[..FullField.Size]));
        FullAngles = Angles.Expanded(Reduction);
        foreach (var turn in FullAngles.Turns)
            FullScale[turn.Pivot] = turn.Length / Math.Tau;
        bool IsSigned(int i) => FullAngles.Holds(i) || model.Signed.Contains(model.States.Keys[i]);
        Domain = new(model.States, i => options.Nonnegative && !IsSigned(i), options.Box, FullScale[..FullField.Size]);
        Expression[] amounts = [.. bound.Outputs.Where((_, k) => options.Nonnegative && model.Amounts.Contains(model.Outputs[k]))];
        Amounts = amounts.Length == 0 ? null : new(amounts, [.. FullField.Variables, model.TimeSymbol], Reduction, FullScale);

        // The units of what is left. The far scale is also fitted without the initial state, which may be a mere seed.
        double[] natural = Reduction.Keep(FullScale);
        double[] withoutState = [.. new double[FullField.Size], .. values];
        double[] fromEquations = Size > SizeLimits.MostDense ? FullScale : NaturalScale.Of(FullField.Variables, FullField.Rates, withoutState);
        double[] farScale = Reduction.Keep([.. FullScale.Zip(fromEquations, Math.Max)]);
        ActiveParameter Activate(Bounds range, int j) => new(range.Name, Size + j, range.Low, range.High, natural[Size + j]);
        Parameters = [.. active.Select(Activate)];
        Scaling = new(natural, farScale, Parameters, Angles);
        Faces = new(Field, natural);

        // The conditions of curves in several parameters take their eigenvectors from the plain field.
        Balances = active.Length > 1 ? new(Field) : Balances.Of(Field, natural);
        Evaluator outputs = new([.. FullField.Variables, model.TimeSymbol], bound.Outputs);
        Readout = new(model, outputs, Reduction, Domain, noneVaried ? [] : [Parameter, .. FurtherParameters]);
        Warnings = [.. Unfolded(model, options), .. StayingSigned(model, options), .. EmptyTotals.Warnings(model, options, Reduction.Totals)];
    }

    /// <summary>What was assumed of the model.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The rates, or a map's <see cref="Increments"/>.</summary>
    public VectorField Field { get; }

    /// <summary>A map's next values. Null for a flow.</summary>
    public VectorField? Map { get; }

    public bool IsMap => Map is not null;

    /// <summary>Whether no matrix is stored in full, and only the rightmost eigenvalues are computed.</summary>
    public bool IsSparse { get; }

    /// <summary>Whether the last state is the clock of a <see cref="Suspension"/>. Its turn is then the last too.</summary>
    public bool HasClock { get; }

    /// <summary>
    /// Whether it is a flow on a line, a plane or a cylinder, where there is no room for chaos, a torus or a doubling.
    /// </summary>
    public bool IsPlanar => Size <= 2 && !IsMap && Angles.Turns.Length < 2;

    public Angles Angles { get; }

    /// <summary>The same, in the user's states.</summary>
    public Angles FullAngles { get; }

    /// <summary>The user's states that are angles, with the length of a turn of each.</summary>
    public NamedValues NamedAngles =>
        Readout.NonZero(Vectors.Of(FullField.Size, i =>
            FullAngles.Turns.Select(turn => Math.Abs(turn.Shift[i])).FirstOrDefault(length => length > 0)));

    /// <summary>The number of states in z.</summary>
    public int Size => Field.Size;

    /// <summary>The active parameters, as they follow the states in z.</summary>
    public ActiveParameter[] Parameters { get; private set; }

    /// <summary>The principal one.</summary>
    public ActiveParameter Parameter => Parameters[^1];

    public ReadOnlySpan<ActiveParameter> FurtherParameters => Parameters.AsSpan(..^1);

    /// <summary>The initial state, and the model's own values of the parameters, brought within their ranges.</summary>
    public double[] Start { get; }

    public Scaling Scaling { get; private set; }

    public Domain Domain { get; }

    /// <summary>A further limit of the domain, if there is one.</summary>
    public RuledAmounts? Amounts { get; }

    public Readout Readout { get; }

    /// <summary>Equations with the zeros of <see cref="Field"/>, and less rounding.</summary>
    public Balances Balances { get; }

    public Faces Faces { get; }

    public List<Symmetry> Symmetries => field ??= Symmetry.Of(this);

    public Reduction Reduction { get; }

    /// <summary>The equations of all the user's states.</summary>
    public VectorField FullField { get; }

    /// <summary>The natural size of each of the user's states, and then of the parameters.</summary>
    public double[] FullScale { get; }

    /// <summary>The problem of a diagram: a forced system or a map gets its clock.</summary>
    public static Problem Suspended(Model model, DomainOptions options, params IReadOnlyList<Bounds> ranges) =>
        new(model, options, ranges, Suspension.Of);

    /// <summary>Of a forced system or a map, the problem whose equilibria say where to look for its cycles.</summary>
    public static Problem Averaged(Model model, DomainOptions options, params IReadOnlyList<Bounds> ranges) =>
        new(model, options, ranges, Suspension.Averaged);

    /// <summary>
    /// The problem whose equilibria are all the model's: a map's fixed point may be a whole turn from its image.
    /// </summary>
    public static Problem AtRest(Model model, DomainOptions options)
    {
        Problem plain = new(model, options);
        return plain is { IsMap: true, Angles.Any: true }
            ? new(model, options, [], (bound, _) => bound with { Rates = Increments.WithinTurn(bound.Rates, plain.FullAngles) })
            : plain;
    }

    /// <summary>The same model over another range of the principal parameter.</summary>
    public Problem Over(double low, double high)
    {
        var other = (Problem)MemberwiseClone();
        other.Parameters = [.. FurtherParameters, Parameter with { Low = low, High = high }];
        other.Scaling = new(Scaling.Natural, Scaling.FarScale, other.Parameters, Angles);
        return other;
    }

    /// <summary>Whether z is within the ranges and the domain.</summary>
    public bool Contains(ReadOnlySpan<double> z)
    {
        foreach (var parameter in Parameters)
        {
            if (!parameter.Contains(z[parameter.Index]))
                return false;
        }

        return Domain.Violated(Reduction.State(z)) < 0 && Amounts?.Allow(z) != false;
    }

    /// <summary>f_x at z, in the units there.</summary>
    public double[] ScaledJacobian(ReadOnlySpan<double> z) => Field.StateJacobian(z, Scaling.At(z));

    /// <summary>The same, as its entries.</summary>
    public SparseMatrix SparseJacobian(ReadOnlySpan<double> z) => Field.SparseStateJacobian(z, Scaling.At(z));

    private static void RefuseUnsuitable(Model model, BoundModel bound)
    {
        if (bound.DependsOnTime)
        {
            throw new ModelException(
                "The equations depend on t, so they have no equilibria as they stand. If t only switches a stimulus on, "
                + "give --freeze-time T, with a time T at which the stimulus is as you want it. To follow them in time, "
                + "use simulate or sweep" + (model.IsMap ? "." : ", and for the responses to a periodic forcing, diagram."));
        }

        if (model.States.Count == 0)
            throw new ModelException("The model has no differential equation. 'continuation simulate' gives the values of its rules.");
    }

    /// <summary>A state that drifts as steadily as the clock does makes no total with it.</summary>
    private List<ConservedTotal> Totals(double[] start) =>
        ConservedTotals.Find(FullField, FullScale, start).FindAll(total => !HasClock || total.Weights[^1] == 0);

    /// <summary>A state that has a box is no angle.</summary>
    private Angles FindAngles(Model model, DomainOptions options, Bounds[] active, double[] declared)
    {
        bool IsClock(int i) => HasClock && i == Size - 1;
        bool HasBox(int i) => options.Box.Any(side => side.Name == model.States.Keys[Reduction.Kept[i]]);
        var turns =
            new AngleFinder(Field, active, declared, fromZero: options.Nonnegative || IsMap).Find(i => IsClock(i) || HasBox(i));
        return new(HasClock ? [.. turns, new(Size - 1, Vectors.Unit(Size, Size - 1), 0)] : [.. turns]);
    }

    private static IEnumerable<string> StayingSigned(Model model, DomainOptions options) =>
        options.Nonnegative && model.Signed.Intersect(model.States.Keys).ToList() is [_, ..] names
            ? [$"What starts negative is not kept nonnegative: {string.Join(", ", names)}. A --box gives it a limit."]
            : [];

    private IEnumerable<string> Unfolded(Model model, DomainOptions options) =>
        from name in model.Folded.Keys
        where model.States.ContainsKey(name) && !FullAngles.Holds(model.States.IndexOf(name)) && options.Box.All(side =>
            side.Name != name)
        select $"'{name}' is folded, but the equations are not the same a turn on, so it is taken for an ordinary state.";
}
