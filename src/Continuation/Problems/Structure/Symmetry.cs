using Continuation.LinearAlgebra;

namespace Continuation.Problems.Structure;

/// <summary>
/// A relabelling of the states that leaves the equations as they are: state To[i] of the image is Sign[i] times state i.
/// Changes of sign and exchanges are tried at random points, and those that pass generate the group.
/// </summary>
internal sealed record Symmetry(int[] To, int[] Sign)
{
    // A group with more elements is cut short. Its other images are then computed like any solution.
    private const int MostElements = 24;

    // Larger models are not searched; and the search for exchanges gives up after so many tries.
    private const int LargestSize = 24, MostTries = 5000;

    // Every change of sign is tried in up to so many states. Beyond that, only single ones and all together.
    private const int MostSignStates = 10;

    // Rates that agree to this share of their terms differ only in the order of their arithmetic.
    private const double Rounding = 1e-11;

    /// <summary>
    /// Whether the image is half a period of the forcing later, as when both a force and its response change sign.
    /// </summary>
    public bool Delays { get; init; }

    /// <summary>The symmetries of the equations and the domain, without the identity.</summary>
    public static List<Symmetry> Of(Problem problem)
    {
        int n = problem.Size;
        if (n > LargestSize)
            return [];
        var witnesses = Witnesses(problem);
        if (witnesses.Count == 0)
            return [];
        bool Holds(Symmetry candidate) =>
            candidate.KeepsDomain(problem) && witnesses.TrueForAll(witness => candidate.Commutes(problem, witness));

        var identity = new Symmetry(Vectors.Indices(0, n), Vectors.Of(n, _ => 1));
        var signChanges = SignChanges(n).Select(sign => identity with { Sign = sign });
        var exchanges = Exchanges(problem).Select(to => identity with { To = to });
        List<Symmetry> candidates = [.. signChanges, .. exchanges];
        if (problem is { HasClock: true, IsMap: false })
            candidates.AddRange(candidates.ConvertAll(candidate => candidate with { Delays = true }));
        List<Symmetry> generators = [.. candidates.Where(Holds).Take(MostElements)];
        return Group(identity, generators)[1..];
    }

    /// <summary>The image of a point.</summary>
    public double[] Move(ReadOnlySpan<double> z)
    {
        double[] image = Apply(z);
        image[To.Length - 1] += Delays ? 0.5 : 0;
        return image;
    }

    /// <summary>The image of a direction, or of a point if its clock does not matter. What follows the states stays.</summary>
    public double[] Apply(ReadOnlySpan<double> z)
    {
        double[] image = z.ToArray();
        for (int i = 0; i < To.Length; i++)
            image[To[i]] = Sign[i] * z[i] + 0.0;
        return image;
    }

    /// <summary>The image of the extremes of the user's states, if it <see cref="KeepsEliminatedStates"/>.</summary>
    public (double[] Min, double[] Max) Apply(Problem problem, (double[] Min, double[] Max) extent)
    {
        double[] min = [.. extent.Min], max = [.. extent.Max];
        for (int i = 0; i < To.Length; i++)
        {
            int from = problem.Reduction.Kept[i], to = problem.Reduction.Kept[To[i]];
            min[to] = Sign[i] > 0 ? extent.Min[from] : 0 - extent.Max[from];
            max[to] = Sign[i] > 0 ? extent.Max[from] : 0 - extent.Min[from];
        }

        return problem.FullAngles.Principal((min, max));
    }

    /// <summary>Whether each state that a conserved total has eliminated is its own image.</summary>
    public bool KeepsEliminatedStates(Problem problem)
    {
        double[] direction = Vectors.Of(To.Length, Vectors.Generic);
        double[] before = problem.Reduction.Direction(direction), after = problem.Reduction.Direction(Apply(direction));
        return problem.Reduction.Totals.All(total =>
            Math.Abs(after[total.Pivot] - before[total.Pivot]) <= Rounding * Math.Abs(before[total.Pivot]));
    }

    /// <summary>The image of something that each state has, and that has no sign.</summary>
    public T[] Permute<T>(T[] values) => Vectors.Of(To.Length, i => values[Array.IndexOf(To, i)]);

    /// <summary>The products of the generators, the identity first.</summary>
    private static List<Symmetry> Group(Symmetry identity, List<Symmetry> generators)
    {
        List<Symmetry> group = [identity];
        for (int k = 0; k < group.Count && group.Count < MostElements; k++)
        {
            foreach (var product in generators.Select(group[k].Then))
            {
                if (!group.Exists(other => other.To.SequenceEqual(product.To) && other.Sign.SequenceEqual(product.Sign)
                    && other.Delays == product.Delays))
                {
                    group.Add(product);
                }
            }
        }

        return group;
    }

    private static IEnumerable<int[]> SignChanges(int n)
    {
        // Bit i of a mask says that state i changes sign.
        int all = (1 << n) - 1;
        var masks = n <= MostSignStates ? Enumerable.Range(1, all) : Enumerable.Range(0, n).Select(i => 1 << i).Append(all);
        return masks.Select(mask => Vectors.Of(n, i => (mask >> i & 1) == 1 ? -1 : 1));
    }

    /// <summary>Where all states are equal, an exchange commutes with the Jacobian. That leaves few to try.</summary>
    private static List<int[]> Exchanges(Problem problem)
    {
        int n = problem.Size, tries = 0;
        double level = Math.Exp(problem.Scaling.Natural.Take(n).Average(Math.Log)) * Vectors.Arbitrary(1);
        double[] z = [.. Enumerable.Repeat(level, n), .. problem.Parameters.Select(each => each.At(Vectors.Arbitrary(0)))];
        double[] jacobian = problem.Field.StateJacobian(z, Vectors.Of(n, _ => 1.0));

        List<int[]> found = [];
        var to = new int[n];
        Place(0);
        return found;

        bool KeepsEntry(int row, int column)
        {
            double entry = jacobian[row * n + column], image = jacobian[to[row] * n + to[column]];
            return Math.Abs(entry - image) <= Rounding * Math.Abs(entry);
        }

        // Backtracking: tries each image of state i, given the images of the states before it.
        void Place(int i)
        {
            if (i == n)
            {
                found.Add([.. to]);
                return;
            }

            for (int image = 0; image < n && tries < MostTries; image++)
            {
                tries++;
                to[i] = image;
                bool taken = to.AsSpan(0, i).Contains(image);
                if (!taken && Enumerable.Range(0, i + 1).All(j => KeepsEntry(i, j) && KeepsEntry(j, i)))
                    Place(i + 1);
            }
        }
    }

    /// <summary>Arbitrary points of several sizes and signs, since a switch or a small term may show at only some.</summary>
    private static List<Witness> Witnesses(Problem problem)
    {
        // So many are drawn, with sizes up to exp(LogSpread) times above or below the natural ones.
        const int Count = 12;
        const double LogSpread = 3;

        var random = new Random(1);
        List<Witness> witnesses = [];
        for (int k = 0; k < Count; k++)
        {
            bool signed = k % 2 == 1;
            var z = new double[problem.Field.Width];
            for (int i = 0; i < z.Length; i++)
            {
                z[i] = problem.Scaling.Natural[i] * Math.Exp(2 * LogSpread * random.NextDouble() - LogSpread);
                if (signed)
                    z[i] *= random.Next(2) == 0 ? 1 : -1;
            }

            foreach (var parameter in problem.Parameters)
                z[parameter.Index] = parameter.At(random.NextDouble());
            double[] rates = problem.Field.Evaluate(z), terms = new double[problem.Size];
            problem.Field.TermSizes(z, Array.ConvertAll(z, Math.Abs), terms);
            if (Vectors.IsFinite(rates) && Vectors.IsFinite(terms))
                witnesses.Add(new(z, rates, terms));
        }

        return witnesses;
    }

    private Symmetry Then(Symmetry next) =>
        new(Array.ConvertAll(To, i => next.To[i]), Vectors.Of(To.Length, i => Sign[i] * next.Sign[To[i]]))
        {
            Delays =
            Delays ^ next.Delays
        };

    private bool KeepsDomain(Problem problem) => Enumerable.Range(0, To.Length).All(i =>
    {
        var (low, high) = (problem.Domain.Low, problem.Domain.High);
        int from = problem.Reduction.Kept[i], to = problem.Reduction.Kept[To[i]];
        var image = Sign[i] > 0 ? (low[from], high[from]) : (-high[from], -low[from]);
        return image == (low[to], high[to]);
    });

    private bool Commutes(Problem problem, Witness witness)
    {
        double[] image = problem.Field.Evaluate(Move(witness.Point));
        return Enumerable.Range(0, To.Length)
            .All(i => Math.Abs(image[To[i]] - Sign[i] * witness.Rates[i]) <= Rounding * witness.Terms[i]);
    }

    /// <summary>A point at which candidates are tried, with the rates there and the sizes of their terms.</summary>
    private sealed record Witness(double[] Point, double[] Rates, double[] Terms);
}
