// A bifurcation diagram in one parameter.

// A part of the range narrower than this share of it gets a figure of its own.
const narrowShare = 0.15;

/**
 * @typedef {Object<string, number>} Values
 * @typedef {{kind: string, parameters: Values, low: number, high: number, min: Values, max: Values, period?: number,
 *     spikes?: number, exponent?: number}} Observation
 * @typedef {{name: string, log?: boolean, varied?: boolean, value: Function, bounds?: Function, series?: Function}} Axis
 * @typedef {{times: number[], states: Object<string, number[]>, outputs: Object<string, number[]>}} Course
 * @typedef {{low: number, high: number, attractors: Object<string, any>[], observed: Observation[]}} Regime
 * @typedef {Object<string, any>} Trace
 */

kinds.diagram = (saved, main) => {
    if (saved.regions)
        return kinds.plane(saved, main);
    const result = withoutHeldStates(saved);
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

    const attractors = result.regimes.flatMap(regime => regime.attractors).filter(isReachable), [branch] = result.branches;
    const first = attractors.find(each => each.kind === "cycle") ?? result.points.find(isReachable) ?? attractors[0];
    if (first)
        pick(first);
    else if (branch?.samples.length > 0)
        pick(branch.samples[0], branch);
    else
        figures.forEach(figure => figure.draw());
};

/**
 * The result with only those states in its model that its solutions have.
 * @template {{model: {states: Values}, options: {vary: object, freeze: string[]}, setAside?: string[]}} Result
 * @param {Result} result
 * @returns {Result}
 */
function withoutHeldStates(result) {
    const { model, options } = result, held = [...Object.keys(options.vary), ...options.freeze, ...result.setAside ?? []];
    const states = Object.fromEntries(Object.entries(model.states).filter(([name]) => !held.includes(name)));
    return { ...result, model: { ...model, states } };
}

function firstChangingState({ model, branches }) {
    const samples = branches.flatMap(branch => branch.samples).filter(isReachable);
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
    const families = branches.filter(branch => branch.kind === "cycle")
        .map(({ id, samples }) => ({ id, samples: samples.filter(isReachable) })).filter(({ samples }) => samples.length > 0);
    const groups = families.map(({ id, samples }) => [`cycles ${id}`, samples]);
    if (families.length > 1)
        groups.unshift(["all cycles", families.flatMap(family => family.samples)]);
    const parts =
        [...groups.map(([name, cycles]) => span(name, cycles, cycles)), span("special points", points.filter(isReachable))];
    return [{ name: "whole", range: [low, high] }, ...parts.filter(({ range: [from, to] }) => to - from > 1e-9 * (high - low))];
}

function diagramPlot(axes, result, parameter, { range: [low, high], cycles }, selected, pick) {
    // In state space the frame around the cycles cuts off the equilibria, which would otherwise end in mid-air.
    const framed = cycles && axes.every(axis => axis.bounds);
    const meets = (...ends) => (framed && !ends[0].multipliers)
        || (Math.max(...ends.map(parameter.value)) >= low && Math.min(...ends.map(parameter.value)) <= high);
    const stretches = stretchesOf(result.branches, meets);
    const drawn = reachable =>
        stretches.filter(stretch => stretch.reachable === reachable).flatMap(stretch => stretchTraces(axes, stretch, pick));
    const bands = bandsOf(result.observations.filter(seen => seen.high >= low && seen.low <= high));
    const traces = [
        ...bands.flatMap(band => observedTraces(axes, band)), ...drawn(true), ...trajectoryTraces(axes, result.trajectory),
    ];
    const shown = solution =>
        placesOf(axes, solution).filter(place => place.every((value, i) => plottable(axes[i], value) !== null));
    const allMarks = result.points.filter(point => meets(point))
        .flatMap(point => shown(point).map((at, k, all) => ({ point, at, side: all.length === 2 ? ["min", "max"][k] : "" })));
    const markers = (marks, marker) => ({
        mode: "markers", marker, ...along(axes, (_, i) => marks.map(mark => mark.at[i])),
        hoverinfo: "text",
        hovertext: marks.map(({ point, at, side }) => solutionHover(axes, `${point.id}: ${pointName(point)}`, point, at, side)),
        pick: i => pick(marks[i].point),
    });
    const marks = allMarks.filter(mark => isReachable(mark.point)), paleMarks = allMarks.filter(mark => !isReachable(mark.point));
    traces.push(markers(marks, pointMarker));

    // These lie beneath the rest, and have no say in the axes.
    const aside = [...drawn(false), ...bands.flatMap(band => stripTraces(axes, band))];
    if (paleMarks.length > 0)
        aside.push(markers(paleMarks, { color: pale, size: 8 }));
    const fitted = axes.map((axis, i) =>
        aside.length > 0 ? rangeFor(axis, traces.flatMap(each => each[coordinates[i]])) : undefined);
    traces.unshift(...aside);
    if (selected && meets(selected)) {
        traces.push(drawnWhole(axes, selected)
            ? { ...selectionStyle, ...cycleTrace(axes, selected), line: { color: colour.green, width: 3 } }
            : { ...selectionStyle, ...along(axes, (_, i) => shown(selected).map(place => place[i])) });
    }
    const range = (axis, i) => axis.varied
        ? padded([low, high], axis.log ? 0 : 0.012)
        : cycles && axis.bounds && !axis.log ? roomFor(cycles.flatMap(axis.bounds), 0.12) : fitted[i];
    return {
        traces, ranges: axes.map(range), layout: stripLayout(aside),
        labels: marks.filter(mark => mark.side !== "min").map(({ point, at }) => ({ text: point.id, at })),
    };
}

/**
 * @param {Axis} axis
 * @param {number[]} values
 * @returns {number[]} The ends of an axis on which the values fit.
 */
function rangeFor(axis, values) {
    return axis.log
        ? roomFor(values.filter(value => value > 0).map(Math.log10), 0.05).map(power => 10 ** power)
        : roomFor(values, 0.05);
}

/**
 * Joins observations of one kind whose intervals touch. Of bands that coexist, each continues the one most like it.
 * @param {Observation[]} observations By rising parameter.
 * @returns {Observation[][]}
 */
function bandsOf(observations) {
    const rounding = 1e-6, bands = [], place = seen => Object.values(seen.parameters)[0];
    for (const seen of observations) {
        const precedes = last =>
            last.kind === seen.kind && place(last) < place(seen) && seen.low - last.high <= rounding * (seen.high - last.low);
        const difference = band => ["min", "max"]
            .flatMap(side => Object.entries(seen[side]).map(([name, value]) => Math.abs(value - band.at(-1)[side][name])))
            .reduce((sum, each) => sum + each, 0);
        const [before] = bands.filter(band => precedes(band.at(-1))).sort((a, b) => difference(a) - difference(b));
        if (before)
            before.push(seen);
        else
            bands.push([seen]);
    }
    return bands;
}

/**
 * A band as an envelope against the parameter, or as dots on an axis of the period.
 * @param {Axis[]} axes
 * @param {Observation[]} band
 * @returns {Trace[]}
 */
function observedTraces(axes, band) {
    const { name, color, hatch } = observedStyle(band[0].kind), parameter = axes.find(axis => axis.varied);
    const other = axes.find(axis => !axis.varied);
    if (!hatch || axes.length > 2 || !parameter || !other)
        return [];
    const hover = items => ({ hoverinfo: "text", hovertext: items.map(seen => literal(observedText(seen))), legendrank: 10 });
    if (!other.bounds) {
        const places = along(axes, axis => band.map(seen => axis.value(seen)));
        return band[0].period ? [{ name, mode: "markers", marker: { color, size: 5 }, ...places, ...hover(band) }] : [];
    }
    if (!Object.hasOwn(band[0].min, other.name))
        return [];

    // The ends of the band take the height of the nearest simulation.
    const sections =
        [[band[0].low, band[0]], ...band.map(seen => [parameter.value(seen), seen]), [band.at(-1).high, band.at(-1)]];
    const edge = side => sections.map(([at, seen]) => ({ at, seen, value: seen[side][other.name] }));
    const corners = [...edge("min"), ...edge("max").reverse(), edge("min")[0]];
    return [{
        name: `${name} (min, max)`, mode: "lines", line: { color, width: 0.8 }, fill: "toself", hoveron: "points",
        fillpattern: { shape: hatch, fgcolor: color, bgcolor: `${color}22`, size: 8, solidity: 0.12 },
        ...along(axes, axis => corners.map(corner => axis.varied ? corner.at : corner.value)),
        ...hover(corners.map(corner => corner.seen)),
    }];
}

/**
 * A band that has no extent, as a strip along the parameter's axis. Across, it lies on an axis from `stripLayout`.
 * @param {Axis[]} axes
 * @param {Observation[]} band
 * @returns {Trace[]}
 */
function stripTraces(axes, band) {
    const { name, color, hatch } = observedStyle(band[0].kind), across = coordinates[axes.findIndex(axis => !axis.varied)];
    return hatch || axes.length > 2 || !across || !axes.some(axis => axis.varied) ? [] : [{
        name, legendrank: 11, mode: "lines", line: { color, width: 12 }, [`${across}axis`]: `${across}2`,
        ...along(axes, axis => axis.varied ? [band[0].low, band.at(-1).high] : [0, 0]),
        hoverinfo: "text", hovertext: [band[0], band.at(-1)].map(seen => literal(observedText(seen))),
    }];
}

/**
 * The hidden axis that keeps strips at the edge of the figure, however the reader zooms.
 * @param {Trace[]} traces
 * @returns {object}
 */
function stripLayout(traces) {
    return Object.fromEntries(coordinates.filter(name => traces.some(trace => trace[`${name}axis`]))
        .map(name => [`${name}axis2`, { overlaying: name, range: [0, 1], fixedrange: true, visible: false }]));
}

/**
 * The trajectory of a dissection's full model, in which the parameter is one more state.
 * @param {Axis[]} axes
 * @param {Course} [trajectory]
 * @returns {Trace[]}
 */
function trajectoryTraces(axes, trajectory) {
    const inTime = axes.map(axis => axis.varied ? { ...axis, series: course => course.states[axis.name] } : axis);
    if (!trajectory || !inTime.every(axis => axis.series))
        return [];
    const style = trajectory.times.length > 1
        ? { name: "trajectory of the full model", line: { color: colour.green, width: 0.8 } }
        : { name: "the full model at rest", mode: "markers", marker: { color: colour.green, size: 9, symbol: "diamond" } };
    return [courseTrace(inTime, trajectory, { ...style, legendrank: 15 })];
}

/**
 * @param {Observation} seen
 * @returns {string} Such as "chaos, simulated (exponent 0.07 at c = 5.7)".
 */
function observedText(seen) {
    const figure = seen.period ? `period ${digits(seen.period, 6)}${remarks(seen)} `
        : seen.kind === "chaos" && seen.exponent ? `exponent ${digits(seen.exponent, 2)} `
        : "";
    return `${observedStyle(seen.kind).name} (${figure}at ${assignments(seen.parameters, 6)})`;
}

/**
 * The regimes without what is unreachable, and with neighbours joined that then hold the same.
 * @param {Regime[]} regimes
 * @returns {Regime[]}
 */
function reachableRegimes(regimes) {
    const contents = ({ attractors, observed }) =>
        [...attractors, ...observed].map(each => (each.branch ?? each.kind) + remarks(each)).sort().join();
    const joined = [];
    for (const regime of regimes.map(each => ({ ...each, attractors: each.attractors.filter(isReachable) }))) {
        if (joined.length > 0 && contents(joined.at(-1)) === contents(regime))
            joined.at(-1).high = regime.high;
        else
            joined.push(regime);
    }
    return joined;
}

function inspectSolution(inspector, { points }, solution, branch) {
    const point = points.find(each => each === solution || each.id === solution.point);
    if (point) {
        const location = Object.keys(point.parameters).map(name => `${name} = ${digits(pointLocation(point, name), 12)}`);
        inspector.show(`${point.id}: ${pointName(point)}${remarks(point)} at ${location}`,
            withoutRounding(point), pointFacts(point));
    } else {
        const kind = solution.multipliers ? "cycle" : "equilibrium";
        const what = `${stability(solution)} ${kind}${remarks(solution)}`;
        inspector.show(`${branch}: ${what} at ${assignments(solution.parameters)}`, solution);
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
    const described = solution => `${solution.kind} ${solution.branch}${remarks(solution)}`;
    const counted = names => [...new Set(names)].map(name => [name, names.filter(other => other === name).length])
        .map(([name, count]) => count > 1 ? `${name} (×${count})` : name).join("; ") || "none was found";
    const stable = add("What is stable", [parameter.name, "Attractors"], reachableRegimes(regimes),
        ({ low, high, attractors, observed }) =>
            [`${digits(low)} to ${digits(high)}`, counted([...attractors.map(described), ...observed.map(observedText)])],
        ({ attractors: [first] }) => first && pick(first));
    if (regimes.some(regime => !regime.attractors.every(isReachable))) {
        stable.append(element("p", { className: "note" },
            "Unreachable attractors, in which a state is negative, are left out. The diagram has them in light grey."));
    }
    add("At chosen values", [parameter.name, "Solution", "Where"], at,
        each => [parameter.value(each), `${stability(each)} ${described(each)}`, solutionSummary(each)]);
    add("Extrema", [parameter.name, "Extremum", "Where"], extrema,
        each => [parameter.value(each), `${each.largest ? "max" : "min"} ${each.of} on ${each.branch}`, solutionSummary(each)]);
}
