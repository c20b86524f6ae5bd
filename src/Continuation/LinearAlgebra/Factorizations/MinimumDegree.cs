namespace Continuation.LinearAlgebra.Factorizations;

/// <summary>
/// An order of elimination that keeps the fill small: always the node with the fewest neighbours, by the approximate degrees of
/// Amestoy, Davis and Duff (1996). A node that is eliminated becomes an element, which stands for the clique of its neighbours.
/// </summary>
internal sealed class MinimumDegree
{
    private readonly int n;
    private readonly List<int>[] neighbours, elements;
    private readonly List<int>?[] members;
    private readonly Stack<int>?[] byDegree;
    private readonly bool[] isPlaced;

    // The pivot whose clique a node was last in, and for an element how many of its members are outside that clique.
    private readonly int[] degrees, parents, marks, outside;
    private int least;

    private MinimumDegree(int n, ReadOnlySpan<Entry> entries)
    {
        this.n = n;
        (neighbours, elements) = (Vectors.Of(n, _ => new List<int>()), Vectors.Of(n, _ => new List<int>()));
        (members, byDegree, degrees, outside) = (new List<int>?[n], new Stack<int>?[n + 1], new int[n], new int[n]);
        (parents, marks) = (Vectors.Of(n, _ => -1), Vectors.Of(n, _ => -1));
        foreach (var (row, column, _) in entries)
        {
            neighbours[row].Add(column);
            neighbours[column].Add(row);
        }

        for (int i = 0; i < n; i++)
            neighbours[i] = [.. neighbours[i].Distinct().Where(j => j != i)];
        isPlaced = Vectors.Of(n, i => IsFull(neighbours[i].Count, n));
        for (int i = n - 1; i >= 0; i--)
        {
            neighbours[i].RemoveAll(j => isPlaced[j]);
            File(i, neighbours[i].Count);
        }
    }

    /// <summary>Whether a row or column with so many entries is as good as full, like a border. It is eliminated last.</summary>
    public static bool IsFull(int entries, int n) => entries > 10 * Math.Sqrt(n);

    /// <summary>The order for the pattern of A + Aᵀ, or null if a factor would have more than so many entries.</summary>
    public static int[]? Order(int n, ReadOnlySpan<Entry> entries, long mostFill = long.MaxValue)
    {
        MinimumDegree graph = new(n, entries);
        int[] full = [.. Enumerable.Range(0, n).Where(i => graph.isPlaced[i])];
        List<int> pivots = [];
        for (long fill = 0; pivots.Count + full.Length < n;)
        {
            pivots.Add(graph.Next());
            long size = graph.Eliminate(pivots[^1]);
            fill += size;

            // The clique will leave a full triangle.
            if (fill + size * (size - 1) / 2 > mostFill)
                return null;
        }

        return [.. graph.Postorder(pivots), .. full];
    }

    private void File(int node, int degree)
    {
        degrees[node] = Math.Min(degree, n);
        (byDegree[degrees[node]] ??= []).Push(node);
        least = Math.Min(least, degrees[node]);
    }

    private int Next()
    {
        while (true)
        {
            if (byDegree[least] is not { } nodes || !nodes.TryPop(out int node))
                least++;
            else if (!isPlaced[node] && degrees[node] == least)
                return node;
        }
    }

    /// <summary>Joins the pivot's neighbours and elements into one element, and returns its size.</summary>
    private int Eliminate(int pivot)
    {
        (isPlaced[pivot], marks[pivot]) = (true, pivot);
        List<int> clique = [];
        Gather(neighbours[pivot], pivot, clique);
        foreach (int element in elements[pivot])
        {
            Gather(members[element]!, pivot, clique);
            (members[element], parents[element]) = (null, pivot);
        }

        Predicate<int> isAbsorbed = element => members[element] is null, isInClique = node => marks[node] == pivot;
        foreach (int node in clique)
        {
            elements[node].RemoveAll(isAbsorbed);
            neighbours[node].RemoveAll(isInClique);
            foreach (int element in elements[node])
                (outside[element], marks[element]) = ((marks[element] == pivot ? outside[element] : members[element]!.Count) - 1, pivot);
        }

        foreach (int node in clique)
        {
            int degree = neighbours[node].Count + clique.Count - 1;
            foreach (int element in elements[node])
                degree += outside[element];
            elements[node].Add(pivot);
            File(node, degree);
        }

        members[pivot] = clique;
        return clique.Count;
    }

    private void Gather(List<int> nodes, int pivot, List<int> clique)
    {
        foreach (int node in nodes)
        {
            if (marks[node] != pivot)
                clique.Add(node);
            marks[node] = pivot;
        }
    }

    /// <summary>An order with the same fill in which each subtree is together, so that the factors have long runs.</summary>
    private int[] Postorder(List<int> pivots)
    {
        var children = pivots.ToLookup(pivot => parents[pivot]);
        var order = new int[pivots.Count];
        Stack<int> open = new(children[-1]);
        for (int k = order.Length - 1; k >= 0; k--)
        {
            order[k] = open.Pop();
            foreach (int child in children[order[k]])
                open.Push(child);
        }

        return order;
    }
}
