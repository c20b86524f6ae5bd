using System.Text.Json;
using Continuation.Models;
using static Continuation.Reports.Json.Reading.SimulationReader;

namespace Continuation.Reports.Json.Reading;

/// <summary>Reads what <see cref="PortraitJson"/> writes.</summary>
internal sealed class PortraitReader(string[] states)
{
    /// <summary>The saved portrait, on other axes or in another window if any is given.</summary>
    public static Portrait Read(JsonElement result, string? x, string? y, string? z, Bounds[] window)
    {
        var (model, saved) = (result.ReadSettledModel(), result.Member("options"));
        string[] names = Portrait.CoordinatesOf(model);
        PortraitReader reader = new(names);
        var options = Portrait.WithAxes(model, free: [], options: saved.ReadDomain(new PortraitOptions
        {
            X = saved.ReadText("x"),
            Y = saved.ReadText("y"),
            Z = saved.ReadOptionalText("z"),
            Starts = saved.ReadList("starts", start => start.ReadValues("state")),
            Time = saved.ReadOptionalNumber("time"),
            Window = Names.Windows([.. saved.ReadRanges("window"), .. window.Select(model.Id)], names, "state"),
        }));
        if ((x ?? y ?? z) is not null)
        {
            options = Portrait.WithAxes(model, options with { X = x, Y = y, Z = z },
                [.. options.Axes.Take(2).Select(name => names.IndexOf(name))]);
        }

        var panels = result.ReadList("panels", reader.Panel) is [_, ..] all
            ? all
            : throw new JsonException("'panels' is empty.");
        return new(model, options)
        {
            Warnings = result.ReadTexts("warnings"),
            Equilibria = result.ReadList("equilibria", reader.Equilibrium),
            Cycles = result.ReadList("cycles", reader.Cycle),
            Separatrices = result.ReadList("separatrices", json =>
                new Separatrix((int)json.ReadNumber("saddle"), json.ReadFlag("stable"), reader.Course(json))),
            Panels = window.Length == 0 ? panels : [Reframe(panels, options.Window)],
        };
    }

    /// <summary>The finest panel that covers a window, cut to it.</summary>
    private static PortraitPanel Reframe(PortraitPanel[] panels, IReadOnlyList<Bounds> window)
    {
        Bounds[] sides = [.. panels[0].Window.Select(side => window.FirstOrDefault(given => given.Name == side.Name) ?? side)];
        var source = Array.FindLast(panels, panel =>
            panel.Window.Zip(sides)
                .All(pair => pair.First.Low <= pair.Second.Low && pair.Second.High <= pair.First.High)) ?? panels[0];
        return new() { Window = sides, Field = source.Field, Nullclines = source.Nullclines, Orbits = source.Orbits };
    }

    private Equilibrium Equilibrium(JsonElement json) => new()
    {
        State = json.ReadValues("state", states),
        Stable = json.ReadFlag("stable"),
        Type = json.ReadText("type"),
        Eigenvalues = json.ReadPairs("eigenvalues"),
        Multipliers = json.Holds("multipliers") ? json.ReadPairs("multipliers") : [],
    };

    private Solution Cycle(JsonElement json)
    {
        var course = Course(json);
        return new()
        {
            Kind = SolutionKind.Cycle,
            State = course.States[0],
            Min = json.ReadValues("min", states),
            Max = json.ReadValues("max", states),
            Stable = json.ReadFlag("stable"),
            Period = json.ReadNumber("period"),
            Winding = json.ReadOptionalValues("winding"),
            Multipliers = json.ReadPairs("multipliers"),
            LazyCourse = new(course),
        };
    }

    private List<Bounds> Window(JsonElement panel)
    {
        var sides = Names.Windows(panel.ReadRanges("window"), states, "state");
        if (sides.Count != states.Length)
            throw new JsonException("a panel's 'window' should have a range for each state.");
        return [.. sides.OrderBy(side => Array.IndexOf(states, side.Name))];
    }

    private PortraitPanel Panel(JsonElement json) => new()
    {
        Window = Window(json),
        Field = json.Holds("field")
            ? [.. Rows(json.Member("field"), "states", states)
                .Zip(Rows(json.Member("field"), "rates", states), (at, rate) => new FieldArrow(at, rate))]
            : [],
        Nullclines = json.ReadList("nullclines", line => new Nullcline(line.ReadText("state"), Rows(line, "states", states))),
        Orbits = json.ReadList("orbits", Course),
    };

    private Trajectory Course(JsonElement json)
    {
        double[] times = json.ReadNumbers("times");
        var rows = Rows(json, "states", states, times.Length);
        return new() { Times = times, States = rows, Final = rows[^1] };
    }
}
