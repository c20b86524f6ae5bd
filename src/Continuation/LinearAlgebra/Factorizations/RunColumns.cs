using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Continuation.LinearAlgebra.Factorizations;

/// <summary>The columns of a triangular factor. Each is held as runs of consecutive rows, which take vector instructions.</summary>
internal sealed class RunColumns
{
    // The first run of each column, and of each run its first row and the place of its first value. One more closes each list.
    private readonly int[] firstRuns, firstRows, places;
    private readonly double[] values;

    /// <param name="rows">The rows of each column, rising.</param>
    public RunColumns(int[][] rows)
    {
        List<int> runRows = [], runPlaces = [];
        firstRuns = new int[rows.Length + 1];
        int count = 0;
        foreach (var (j, column) in rows.Index())
        {
            for (int k = 0; k < column.Length; k++, count++)
            {
                if (k > 0 && column[k] == column[k - 1] + 1)
                    continue;
                runRows.Add(column[k]);
                runPlaces.Add(count);
            }

            firstRuns[j + 1] = runRows.Count;
        }

        (firstRows, places, values) = ([.. runRows], [.. runPlaces, count], new double[count]);
    }

    /// <summary>x −= factor · column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Subtract(int column, double factor, double[] x)
    {
        // This is the hot loop of a large model. The constructor has put every run within both arrays.
        for (int run = firstRuns[column], end = firstRuns[column + 1]; run < end; run++)
        {
            ref double to = ref x[firstRows[run]], from = ref values[places[run]];
            int k = 0, length = places[run + 1] - places[run];
            for (; k + Vector256<double>.Count <= length; k += Vector256<double>.Count)
                (Vector256.LoadUnsafe(ref to, (nuint)k) - Vector256.LoadUnsafe(ref from, (nuint)k) * factor).StoreUnsafe(ref to, (nuint)k);
            for (; k < length; k++)
                Unsafe.Add(ref to, k) -= factor * Unsafe.Add(ref from, k);
        }
    }

    /// <summary>Moves the entries of x into a column of U, eliminating with L on the way.</summary>
    public void TakeUpper(int column, double[] x, RunColumns lower)
    {
        for (int run = firstRuns[column]; run < firstRuns[column + 1]; run++)
        {
            for (int row = firstRows[run], place = places[run]; place < places[run + 1]; row++, place++)
            {
                (values[place], x[row]) = (x[row], 0);
                if (values[place] != 0)
                    lower.Subtract(row, values[place], x);
            }
        }
    }

    /// <summary>Moves the entries of x into a column of L, over a pivot. Returns the largest, with each row weighted.</summary>
    public double TakeLower(int column, double[] x, double pivot, double[] weights)
    {
        double largest = 0;
        for (int run = firstRuns[column]; run < firstRuns[column + 1]; run++)
        {
            for (int row = firstRows[run], place = places[run]; place < places[run + 1]; row++, place++)
            {
                largest = double.MaxNative(largest, Math.Abs(x[row]) * weights[row]);
                (values[place], x[row]) = (x[row] == 0 ? 0 : x[row] / pivot, 0);
            }
        }

        return largest;
    }
}
