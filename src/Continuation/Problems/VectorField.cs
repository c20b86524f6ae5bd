using System.Numerics;
using System.Runtime.CompilerServices;
using Continuation.Expressions;
using Continuation.Expressions.Evaluation;
using Continuation.LinearAlgebra;
using Continuation.LinearAlgebra.Factorizations;
using Continuation.Problems.Structure;

namespace Continuation.Problems;

/// <summary>
/// x′ = f(x, p) with its exact derivatives. A point z is the n states and then the k active parameters, and a Jacobian is the
/// n × (n + k) matrix [f_x f_p], by rows. Each derivative is built when it is first needed.
/// </summary>
internal sealed class VectorField(Expression[] variables, Expression[] rates)
{
    /// <summary>Beyond so many states, sparse methods are the faster, if the Jacobian lets them.</summary>
    public const int LargestDense = 150;

    /// <summary>A sparse Jacobian has at most so many entries for each state.</summary>
    public const int MostEntriesPerState = 50;

    private readonly MultilinearForms forms = new(variables, rates);
    private Evaluator? values, slopes;
    private SparseEvaluator? linearization, jacobianSlope, hessian;

    // Boxed, so that "not looked for yet" differs from "none", and so that another thread sees all of the value or nothing.
    private StrongBox<Switches?>? switches;
    private StrongBox<int>? operations;
    private StrongBox<List<Partial>?>? fewEntries;

    public int Size => rates.Length;

    /// <summary>n + k: the length of a point, and of a row of the Jacobian.</summary>
    public int Width => variables.Length;

    public Expression[] Variables => variables;

    public Expression[] Rates => rates;

    public Expression[] Jacobian => field ??= Derivatives.Dense(Entries, Size, Width);

    /// <summary>Null if it is smooth.</summary>
    public Switches? Switches => (switches ??= new(Switches.Of(this))).Value;

    /// <summary>The length of what <see cref="Linearize"/> writes.</summary>
    public int LinearizationLength => Size * (Width + 1);

    /// <summary>The operations in one evaluation of the rates: a measure of work.</summary>
    public int Operations => (operations ??= new(Graph.Sort(rates).Sum(Cost) + Size)).Value;

    /// <summary>The entries of the Jacobian that are not zero.</summary>
    public List<Partial> Entries => field ??= FewEntries ?? Derivatives.Sparse(rates, variables);

    /// <summary>Whether it is large, and most of its Jacobian is zero. That is found without building a full one.</summary>
    public bool IsSparse => FewEntries is { } entries && SparseLu.Suits(entries.Count, Size);

    private List<Partial>? FewEntries =>
        Size <= LargestDense ? null : (fewEntries ??= new(Derivatives.Sparse(rates, variables, MostEntriesPerState * Size))).Value;

    private SparseEvaluator Linearization => linearization ??= new(variables, rates, Entries, Width);

    private Evaluator Values => values ??= new Evaluator(variables, rates);

    /// <summary>Returns whether f is finite.</summary>
    public bool Evaluate(ReadOnlySpan<double> z, Span<double> f) => Values.Evaluate(z, f);

    public double[] Evaluate(ReadOnlySpan<double> z) => Values.Evaluate(z);

    /// <summary>Writes f and then the Jacobian. Returns whether all are finite.</summary>
    public bool Linearize(ReadOnlySpan<double> z, Span<double> result) => Linearization.Evaluate(z, result[..LinearizationLength]);

    /// <summary>Writes f and then the values of the <see cref="Entries"/>. Returns whether all are finite.</summary>
    public bool LinearizeEntries(ReadOnlySpan<double> z, Span<double> result) => Linearization.EvaluateEntries(z, result);

    /// <summary>[f_x f_p].</summary>
    public SparseMatrix SparseJacobian(ReadOnlySpan<double> z) => Linearization.Matrix(z, Size);

    /// <summary>The same as <see cref="StateJacobian"/>, as its entries.</summary>
    public SparseMatrix SparseStateJacobian(ReadOnlySpan<double> z, double[] scale) =>
        SparseJacobian(z).Square().With(entry => entry.Value * scale[entry.Column] / scale[entry.Row]);

    /// <summary>
    /// The square matrix f_x in the units of <paramref name="scale"/>, which leave its eigenvalues as they are.
    /// </summary>
    public double[] StateJacobian(ReadOnlySpan<double> z, ReadOnlySpan<double> scale)
    {
        int n = Size;
        double[] all = new double[LinearizationLength], square = new double[n * n];
        Linearize(z, all);
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
                square[i * n + j] = all[n + i * Width + j] * scale[j] / scale[i];
        }

        return square;
    }

    /// <summary>The size of the terms of each entry of <see cref="StateJacobian"/>.</summary>
    public double[] StateJacobianTerms(ReadOnlySpan<double> z, ReadOnlySpan<double> scale)
    {
        int n = Size;
        double[] sizes = new double[Entries.Count], square = new double[n * n];
        slopes ??= new(variables, Entries.ConvertAll(entry => entry.Slope));
        slopes.TermSizes(z, scale, sizes);
        foreach (var (k, (row, column, _)) in Entries.Index())
        {
            if (column < n)
                square[row * n + column] = sizes[k] * scale[column] / scale[row];
        }

        return square;
    }

    /// <summary>
    /// About the largest modulus of an eigenvalue, from the diagonals of f_x and its square, which no change of units alters.
    /// </summary>
    public double FastestRate(ReadOnlySpan<double> z)
    {
        int n = Size;
        var all = new double[LinearizationLength];
        Linearize(z, all);
        double square = 0, diagonal = 0;
        for (int i = 0; i < n; i++)
        {
            diagonal = Math.Max(diagonal, Math.Abs(all[n + i * Width + i]));
            for (int j = 0; j < n; j++)
                square += Math.Abs(all[n + i * Width + j] * all[n + j * Width + i]);
        }

        return Math.Max(diagonal, Math.Sqrt(square / Math.Max(1, n / 2.0)));
    }

    /// <summary>The size of the terms of each equation at z, for variables as large as <paramref name="scale"/>.</summary>
    public void TermSizes(ReadOnlySpan<double> z, ReadOnlySpan<double> scale, Span<double> sizes) =>
        Values.TermSizes(z, scale, sizes);

    /// <summary>The same, but never zero: terms of higher order count too, as they are a little way off.</summary>
    public double[] TermSizesAround(ReadOnlySpan<double> z, ReadOnlySpan<double> scale)
    {
        // Each variable moves by a small share of its scale, and neighbours by different ones, so that differences move too.
        const double LeastShift = 0.02, ShiftStep = 0.01;
        const int DistinctShifts = 5;

        double[] sizes = new double[Size], further = new double[Size], beside = z.ToArray();
        for (int i = 0; i < beside.Length; i++)
            beside[i] += scale[i] * (LeastShift + ShiftStep * (i % DistinctShifts));
        TermSizes(z, scale, sizes);
        TermSizes(beside, scale, further);
        for (int i = 0; i < Size; i++)
        {
            double size = double.MaxNumber(sizes[i], further[i]);
            sizes[i] = size > 0 && double.IsFinite(size) ? size : 1;
        }

        return sizes;
    }

    /// <summary>The derivative of the Jacobian along a direction in z.</summary>
    public SparseMatrix JacobianSlope(ReadOnlySpan<double> z, ReadOnlySpan<double> direction)
    {
        if (jacobianSlope is null)
        {
            var v = Expression.Symbols("v", Width);
            var along = Derivatives.Along(Entries.ConvertAll(entry => entry.Slope), variables, v);
            List<Partial> entries = [.. Entries.Select((entry, k) => entry with { Slope = along[k] })];
            jacobianSlope = new([.. variables, .. v], [], entries, Width);
        }

        return jacobianSlope.Matrix([.. z, .. direction], Size);
    }

    /// <summary>The second derivatives in z of Σ wᵢfᵢ.</summary>
    public SparseMatrix Hessian(ReadOnlySpan<double> z, ReadOnlySpan<double> weights)
    {
        if (hessian is null)
        {
            var w = Expression.Symbols("w", Size);
            var terms = Vectors.Of(Width, _ => new List<Expression>());
            foreach (var (row, column, slope) in Entries)
                terms[column].Add(w[row] * slope);
            hessian = new([.. variables, .. w], [], Derivatives.Sparse(Array.ConvertAll(terms, Sum), variables), Width);
        }

        return hessian.Matrix([.. z, .. weights], Width);
    }

    /// <summary>The multilinear form Dᵏf(z)[u, v, …]: B(u, v) or C(u, v, w). A direction of n entries leaves p still.</summary>
    public double[] Form(ReadOnlySpan<double> z, params double[][] directions) => forms.Evaluate(z, directions);

    /// <summary>The same on complex directions.</summary>
    public Complex[] Form(ReadOnlySpan<double> z, params Complex[][] directions) => forms.Evaluate(z, directions);

    /// <summary>A long sum is made in halves, since each partial sum has a gradient of its own.</summary>
    private static Expression Sum(List<Expression> terms) => terms.Count <= LargestDense
        ? terms.Aggregate(Expression.Zero, (sum, term) => sum + term)
        : Sum(terms[..(terms.Count / 2)]) + Sum(terms[(terms.Count / 2)..]);

    /// <summary>About how many additions a node is worth.</summary>
    private static int Cost(Expression node)
    {
        const int WholePower = 2, Division = 4, Function = 20;
        return node.Operation switch
        {
            Operation.Constant or Operation.Symbol or Operation.Steep => 0,
            Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Negate => 1,
            Operation.Power when node.B!.IsConstant && double.IsInteger(node.B.Value) => WholePower,
            Operation.Divide => Division,
            _ => node.Operation.IsPiecewise() ? 1 : Function,
        };
    }
}
