// A bifurcation diagram in one parameter.

/**
 * @typedef {Object<string, number>} Values
 * @typedef {{kind: string, parameters: Values, low: number, high: number, min: Values, max: Values, period?: number,
 *     spikes?: number, exponent?: number}} Observation
 * @typedef {{name: string, log?: boolean, varied?: boolean, value: Function, bounds?: Function, series?: Function}} Axis
 * @typedef {{times: number[], states: Object<string, number[]>, outputs: Object<string, number[]>}} Course
 * @typedef {{style: object, sections: {at: number, seen: Observation}[]}} Band
 * @typedef {Object<string, any>} Trace
 */

// Each dot is an element of the page, since WebGL would cover the branches.
const mostIterates = 12000;

kinds.diagram = (saved, main) => {
    const points = describedPoints(saved);
    if (saved.regions)
        return kinds.plane({ ...saved, points }, main);
    const states = Object.fromEntries(drawing.states.map(name => [name, saved.model.states[name]]));
    const result = { ...saved, points, model: { ...saved.model, states } };
    const inspector = new Inspector(), quantities = diagramQuantities(result), [parameter] = quantities;
    const pick = (solution, branch) => inspectSolution(inspector, result, solution, branch?.id ?? solution.branch);
    const spans = [...parameterSpans(result, parameter), ...drawing.zooms];
    const addFigure = (title, height, chosen, span) => {
        const figure = axesFigure(main, title, height, quantities, chosen, axes =>
            diagramPlot(axes, result, parameter, spans[zoom?.selectedIndex ?? 0], inspector.solution, pick));
        const zoom = spans.length > 1 ? figure.addMenu("range", spans.map(each => each.name), span) : null;
        return figure;
    };

    const norm = quantities.findIndex(each => each.name === drawing.norm);
    const firstState = norm > 0 ? norm : 1 + firstChangingState(result), figures = [addFigure("Diagram", 520, [0, firstState], 0)];
    for (const [i, zoom] of drawing.zooms.entries())
        figures.push(addFigure(i > 0 ? `Close-up ${i + 1}` : "Close-up", 400, [0, firstState], spans.indexOf(zoom)));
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

function diagramPlot(axes, result, parameter, { range: [low, high], cycles, heights }, selected, pick) {
    // In state space the frame around the cycles cuts off the equilibria, which would otherwise end in mid-air.
    const framed = cycles && axes.every(axis => axis.bounds);
    const meets = (...ends) => (framed && !ends[0].multipliers)
        || (Math.max(...ends.map(parameter.value)) >= low && Math.min(...ends.map(parameter.value)) <= high);
    const stretches = stretchesOf(result.branches, meets);
    const drawn = reachable =>
        stretches.filter(stretch => stretch.reachable === reachable).flatMap(stretch => stretchTraces(axes, stretch, pick));
    const bands = bandsOf(result.observations, (from, to) => to.at >= low && from.at <= high);
    const traces = [
        ...iterateTraces(axes, result.iterates?.filter(orbit => meets(orbit))),
        ...bands.flatMap(band => observedTraces(axes, band)), ...drawn(true), ...trajectoryTraces(axes, result.trajectory),
    ];
    const shown = solution =>
        placesOf(axes, solution).filter(place => place.every((value, i) => plottable(axes[i], value) !== null));
    const allMarks = result.points.filter(point => meets(point))
        .flatMap(point => shown(point).slice(0, drawing.isMap ? 1 : 2)
            .map((at, k, all) => ({ point, at, side: all.length === 2 ? ["min", "max"][k] : "" })));
    const markers = (marks, marker) => ({
        mode: "markers", marker, ...along(axes, (_, i) => marks.map(mark => mark.at[i])),
        hoverinfo: "text",
        hovertext: marks.map(({ point, at, side }) => solutionHover(axes, `${point.id}: ${point.name}`, point, at, side)),
        pick: i => pick(marks[i].point),
    });
    const marks = allMarks.filter(mark => isReachable(mark.point)), paleMarks = allMarks.filter(mark => !isReachable(mark.point));
    const mainLast = [...marks.filter(mark => mark.point.minor), ...marks.filter(mark => !mark.point.minor)];
    traces.push(markers(mainLast, pointMarkers(mainLast.map(mark => mark.point))));

    // These lie beneath the rest, and have no say in the axes.
    const aside = [...drawn(false), ...bands.flatMap(band => stripTraces(axes, band))];
    if (paleMarks.length > 0)
        aside.push(markers(paleMarks, drawing.unreachableMarker));
    const fitted = axes.map((axis, i) =>
        aside.length > 0 ? rangeFor(axis, traces.flatMap(each => each[coordinates[i]])) : undefined);
    traces.unshift(...aside);
    if (selected && meets(selected)) {
        traces.push(drawnWhole(axes, selected)
            ? { ...selectionStyle, ...cycleTrace(axes, selected), line: { color: colour.green, width: 3 } }
            : { ...selectionStyle, ...along(axes, (_, i) => shown(selected).map(place => place[i])) });
    }
    const zoomed = axis => axes.some(each => each.varied) && !axis.log
        ? axis.isPeriod && !cycles && !heights ? drawing.periods : heights?.find(({ name }) => name === axis.name)?.range
        : undefined;
    const range = (axis, i) => axis.varied
        ? padded([low, high], axis.log ? 0 : 0.012)
        : cycles && axis.bounds && !axis.log ? roomFor(cycles.flatMap(axis.bounds), 0.12) : zoomed(axis) ?? fitted[i];
    return {
        traces, ranges: axes.map(range), layout: stripLayout(aside),
        labels: marks.filter(mark => mark.side !== "min").map(({ point, at }) => ({ text: point.id, at, minor: point.minor })),
    };
}

/**
 * A map's orbits as a cloud of dots.
 * @param {Axis[]} axes
 * @param {(Course & {parameters: Values})[]} [orbits]
 * @returns {Trace[]}
 */
function iterateTraces(axes, orbits = []) {
    if (orbits.length === 0 || !axes.every(axis => axis.varied || axis.series))
        return [];
    const values = axis =>
        orbits.flatMap(orbit => axis.series?.(orbit) ?? Object.values(orbit.states)[0].map(() => axis.value(orbit)));

    const stride = Math.ceil(values(axes[0]).length / mostIterates), { name, line: { color } } = drawing.iterates;
    
    // They are kept in runs, or a band of period two would lose a half.
    const places = along(axes, axis => values(axis).filter((_, k) => Math.floor(k / 8) % stride === 0));
    return [{ name, mode: "markers", hoverinfo: "skip", legendrank: 10, marker: { color, size: 2 }, ...places }];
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
 * The bands, cut down to the steps between sections that are `wanted`.
 * @param {Observation[]} observations
 * @param {Function} wanted
 * @returns {Band[]}
 */
function bandsOf(observations, wanted) {
    return drawing.bands
        .flatMap(band => runsOf(band.sections.map(({ at, observation }) => ({ at, seen: observations[observation] })), wanted))
        .map(sections => ({ sections, style: drawing.observedStyles[sections[0].seen.kind] }));
}

/**
 * A band as an envelope against the parameter, or as dots on an axis of the period.
 * @param {Axis[]} axes
 * @param {Band} band
 * @returns {Trace[]}
 */
function observedTraces(axes, { style: { name, meaning, line, fillpattern }, sections }) {
    const parameter = axes.find(axis => axis.varied), other = axes.find(axis => !axis.varied);
    if (!fillpattern || axes.length > 2 || !parameter || !other)
        return [];
    const hover = items => ({ hoverinfo: "text", hovertext: items.map(seen => literal(observedText(seen))), legendrank: 10 });
    const band = [...new Set(sections.map(({ seen }) => seen))];
    if (!other.bounds) {
        const places = along(axes, axis => band.map(seen => axis.value(seen)));
        const marker = { color: line.color, size: drawing.dotSize };
        return band[0].period ? [{ name, mode: "markers", marker, ...places, ...hover(band) }] : [];
    }
    if (!Object.hasOwn(band[0].min, other.name))
        return [];

    const edge = side => sections.map(({ at, seen }) => ({ at, seen, value: seen[side][other.name] }));
    const corners = [...edge("min"), ...edge("max").reverse(), edge("min")[0]];
    return [{
        name: meaning, mode: "lines", line, fill: "toself", hoveron: "points", fillpattern,
        ...along(axes, axis => corners.map(corner => axis.varied ? corner.at : corner.value)),
        ...hover(corners.map(corner => corner.seen)),
    }];
}

/**
 * A band that has no extent, as a strip along the parameter's axis. Across, it lies on an axis from `stripLayout`.
 * @param {Axis[]} axes
 * @param {Band} band
 * @returns {Trace[]}
 */
function stripTraces(axes, { style: { name, fill, fillpattern }, sections }) {
    const across = coordinates[axes.findIndex(axis => !axis.varied)], ends = [sections[0], sections.at(-1)];
    return fillpattern || axes.length > 2 || !across || !axes.some(axis => axis.varied) ? [] : [{
        name, legendrank: 11, mode: "lines", line: { color: fill, width: 2 * drawing.stripHeight },
        [`${across}axis`]: `${across}2`, ...along(axes, axis => ends.map(({ at }) => axis.varied ? at : 0)),
        hoverinfo: "text", hovertext: ends.map(({ seen }) => literal(observedText(seen))),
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
    const { color } = drawing.trajectory.line;
    const style = trajectory.times.length > 1
        ? lineStyle(drawing.trajectory)
        : { name: drawing.restName, mode: "markers", marker: { color, size: 9, symbol: "diamond" } };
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
    return `${drawing.observedStyles[seen.kind].name} (${figure}at ${assignments(seen.parameters, 6)})`;
}

function inspectSolution(inspector, { points }, solution, branch) {
    const point = points.find(each => each === solution || each.id === solution.point);
    if (point) {
        inspector.show(`${point.id}: ${point.name}${remarks(point)} at ${assignments(point.location, 12)}`,
            withoutRounding(point), pointFacts(point));
    } else {
        const kind = isFixedPoint(solution) ? "fixed point" : solution.multipliers ? "cycle" : "equilibrium";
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
    const rows = drawing.regimes.map(({ low, high, regime }) =>
        ({ low, high, attractors: regimes[regime].attractors.filter(isReachable), observed: regimes[regime].observed }));
    const stable = add("What is stable", [parameter.name, "Attractors"], rows,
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
