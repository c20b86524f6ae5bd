using Continuation.Exploration;
using Continuation.Problems;

namespace Continuation.Diagrams.Building;

/// <summary>
/// The orbits of a map that no branch accounts for. Drawn as dots, they are its chaotic bands and invariant circles.
/// </summary>
internal static class Bands
{
    // At each value about so many numbers are kept, to so many digits. More would not show.
    private const int Numbers = 240, Digits = 5;

    public static List<Iterates> Of(Problem problem, List<ScannedValue> scanned, List<Regime> regimes)
    {
        bool IsUnaccounted(ScannedValue value)
        {
            var regime = regimes.First(each => value.Parameter <= each.High);
            return value.Period > 0
                ? !regime.Attractors.Any(cycle => value.Period % cycle.Period == 0)
                : regime.Attractors.Count == 0 || regime.Observed.Any(seen =>
                    seen.Kind is ObservationKind.Chaos or ObservationKind.Torus);
        }

        NamedValues Rounded(NamedValues values) => values.With([.. values.Values.Select(Round)]);
        return
        [
            .. from value in scanned
               where IsUnaccounted(value)
               let count = value.Period > 0 ? value.Period : Math.Max(Numbers / problem.Size, Numbers / 10)
               let points = value.Points.TakeLast(count).Select(problem.Angles.Principal).ToList()
               select new Iterates(
                   problem.Readout.Parameters(value.Parameter),
                   points.ConvertAll(z => Rounded(problem.Readout.State(z))),
                   points.ConvertAll(z => Rounded(problem.Readout.Outputs(z)))),
        ];
    }

    private static double Round(double value)
    {
        double unit = Math.Pow(10, Digits - 1 - Math.Floor(Math.Log10(Math.Abs(value))));
        return double.IsFinite(unit * value) && unit > 0 ? Math.Round(value * unit) / unit : value;
    }
}
