// A bifurcation diagram in one parameter.

// A part of the range narrower than this share of it gets a figure of its own.
const narrowShare = 0.15;

kinds.diagram = (result, main) => {
    if (result.regions)
        return kinds.plane(result, main);
    const inspector = new Inspector(), quantities = diagramQuantities(result), [parameter] = quantities;
    const pick = (solution, branch) => inspectSolution(inspector, result, solution, branch?.id ?? solution.branch);
    const spans = parameterSpans(result, parameter), width = ({ range: [low, high] }) => high - low;
    const addFigure = (title, height, chosen, span) => {
        const figure = axesFigure(main, title, height, quantities, chosen, axes =>
            diagramPlot(axes, result, parameter, spans[zoom?.selectedIndex ?? 0], inspector.solution, pick));
        const zoom = spans.length > 1 ? figure.addMenu("range", spans.map(each => each.name), span) : null;
        return figure;
    };

    const firstState = 1 + firstChangingState(result), figures = [addFigure("Diagram", 520, [0, firstState], 0)];
    const narrow = spans.findIndex(span => width(span) < narrowShare * width(spans[0]));
    if (narrow > 0)
        figures.push(addFigure("Close-up", 400, [0, firstState], narrow));
    inspector.listeners.push(...figures.map(figure => () => figure.draw()));
    addPointTable(main, result, pick);
    addSolutionTables(main, result, parameter, pick);
    if (Object.keys(result.model.states).length >= 3)
        inspector.listeners.push(drawWhenSeen(addFigure("3D view", 620, [1, 2, 3], spans[1]?.cycles ? 1 : 0)));

    const attractors = result.regimes.flatMap(regime => regime.attractors), [branch] = result.branches;
    const first = attractors.find(each => each.kind === "cycle") ?? result.points[0] ?? attractors[0];
    if (first)
        pick(first);
    else if (branch?.samples.length > 0)
        pick(branch.samples[0], branch);
    else
        figures.forEach(figure => figure.draw());
};

function firstChangingState({ model, branches }) {
    const samples = branches.flatMap(branch => branch.samples);
    const changes = name => samples.some(sample => sample.state[name] !== samples[0].state[name]);
    return Math.max(0, Object.keys(model.states).findIndex(changes));
}

/** The whole range, then those of all cycles, of each family, and of the special points. */
function parameterSpans({ options, branches, points }, parameter) {
    const [low, high] = options.vary[parameter.name];
    const span = (name, solutions, cycles) => {
        const [from, to] = padded(extent(solutions.map(parameter.value)), 0.2);
        return { name, cycles, range: [Math.max(from, low), Math.min(to, high)] };
    };
    const families = branches.filter(branch => branch.kind === "cycle");
    const groups = families.map(({ id, samples }) => [`cycles ${id}`, samples]);
    if (families.length > 1)
        groups.unshift(["all cycles", families.flatMap(family => family.samples)]);
    const parts = [...groups.map(([name, cycles]) => span(name, cycles, cycles)), span("special points", points)];
    return [{ name: "whole", range: [low, high] }, ...parts.filter(({ range: [from, to] }) => to - from > 1e-9 * (high - low))];
}

function diagramPlot(axes, result, parameter, { range: [low, high], cycles }, selected, pick) {
    // In state space the frame around the cycles cuts off the equilibria, which would otherwise end in mid-air.
    const framed = cycles && axes.every(axis => axis.bounds);
    const meets = (...ends) => (framed && !ends[0].multipliers)
        || (Math.max(...ends.map(parameter.value)) >= low && Math.min(...ends.map(parameter.value)) <= high);
    const traces = stretchesOf(result.branches, meets).flatMap(stretch => stretchTraces(axes, stretch, pick));
    const shown = solution =>
        placesOf(axes, solution).filter(place => place.every((value, i) => plottable(axes[i], value) !== null));
    const marks = result.points.filter(point => meets(point))
        .flatMap(point => shown(point).map((at, k, all) => ({ point, at, side: all.length === 2 ? ["min", "max"][k] : "" })));
    traces.push({
        mode: "markers", marker: pointMarker, ...along(axes, (_, i) => marks.map(mark => mark.at[i])),
        hoverinfo: "text",
        hovertext: marks.map(({ point, at, side }) => solutionHover(axes, `${point.id}: ${pointName(point)}`, point, at, side)),
        pick: i => pick(marks[i].point),
    });
    if (selected && meets(selected)) {
        traces.push(drawnWhole(axes, selected)
            ? { ...selectionStyle, ...cycleTrace(axes, selected), line: { color: colour.green, width: 3 } }
            : { ...selectionStyle, ...along(axes, (_, i) => shown(selected).map(place => place[i])) });
    }
    const range = axis => axis.varied
        ? padded([low, high], axis.log ? 0 : 0.012)
        : cycles && axis.bounds && !axis.log ? roomFor(cycles.flatMap(axis.bounds), 0.12) : undefined;
    return {
        traces, ranges: axes.map(range),
        labels: marks.filter(mark => mark.side !== "min").map(({ point, at }) => ({ text: point.id, at })),
    };
}

function inspectSolution(inspector, { points }, solution, branch) {
    const point = points.find(each => each === solution || each.id === solution.point);
    if (point) {
        const location = Object.keys(point.parameters).map(name => `${name} = ${digits(pointLocation(point, name), 12)}`);
        inspector.show(`${point.id}: ${pointName(point)} at ${location}`, withoutRounding(point), pointFacts(point));
    } else {
        const kind = solution.multipliers ? "cycle" : "equilibrium";
        inspector.show(`${branch}: ${stability(solution)} ${kind} at ${assignments(solution.parameters)}`, solution);
    }
}

/** A critical eigenvalue is zero, or imaginary, but for rounding. */
function withoutRounding(point) {
    const noise = 1e-13 * extent(point.eigenvalues?.flat().map(Math.abs) ?? [])[1];
    return { ...point, eigenvalues: point.eigenvalues?.map(([re, im]) => [Math.abs(re) < noise ? 0 : re, im]) };
}

function addSolutionTables(parent, { regimes, at, extrema = [] }, parameter, pick) {
    const add = (title, headings, items, cells, choose = pick) =>
        items.length > 0 && addSection(parent, title, table(headings, items, cells, choose));
    const described = solution => `${solution.kind} ${solution.branch}`;
    const counted = names => [...new Set(names)].map(name => [name, names.filter(other => other === name).length])
        .map(([name, count]) => count > 1 ? `${name} (×${count})` : name).join(", ") || "none was found";
    add("What is stable", [parameter.name, "Attractors"], regimes,
        ({ low, high, attractors }) => [`${digits(low)} to ${digits(high)}`, counted(attractors.map(described))],
        ({ attractors: [first] }) => first && pick(first));
    add("At chosen values", [parameter.name, "Solution", "Where"], at,
        each => [parameter.value(each), `${stability(each)} ${described(each)}`, solutionSummary(each)]);
    add("Extrema", [parameter.name, "Extremum", "Where"], extrema,
        each => [parameter.value(each), `${each.largest ? "max" : "min"} ${each.of} on ${each.branch}`, solutionSummary(each)]);
}
