// Trajectories: `times`, and a list of values for each name in `states` and in `outputs`.

const mostPanels = 6;

/** The states and aux quantities of a course. */
function courseQuantities(course) {
    return ["states", "outputs"].flatMap(key =>
        Object.keys(course[key] ?? {}).map(name => ({ name, series: each => each[key][name] })));
}

function courseTrace(axes, course, style) {
    // Names go through `meta`, so that none is read as part of the template.
    const values = axes.map((_, i) => `%{meta[${i}]} = %{${coordinates[i]}:.7~g}`);
    const time = course.times && axes.every(axis => axis !== timeAxis) ? ["t = %{customdata:.7~g}"] : [];
    return {
        ...(joinsDots(axes, course) ? { mode: "lines" } : dotStyle(style, course)), ...along(axes, axis => axis.series(course)),
        customdata: course.times, meta: axes.map(axis => literal(axis.name)),
        hovertemplate: `${[...time, ...values].join("<br>")}<extra></extra>`, ...style,
    };
}

/**
 * @param {object[]} axes
 * @param {{isCurve?: boolean, times?: number[]}} course
 * @returns {boolean} Whether it is drawn as a line. A map's orbit is not, except against time.
 */
function joinsDots(axes, course) {
    return !drawing.isMap || Boolean(course.isCurve) || axes.includes(timeAxis);
}

/**
 * @param {{line?: {color: string, width: number}}} style
 * @param {{times: number[]}} course
 * @returns {object}
 */
function dotStyle({ line }, { times }) {
    return { mode: "markers", marker: { color: line?.color, size: times.length < 100 ? 7 : 2.5 } };
}

const timeAxis = { name: "t", series: course => course.times };

/** A panel for each quantity over one time axis. `curves()` gives each `course` with its `style`. */
function timeFigure(parent, title, panelHeight, quantities, curves) {
    const first = quantities.slice(0, mostPanels);
    const figure = new Figure(parent, title, 80 + panelHeight * Math.max(first.length, 2), () => {
        const shown = choice.selectedIndex === 0 ? first : [quantities[choice.selectedIndex - 1]];
        const layout = { xaxis: axisLayout("t"), grid: { rows: shown.length, columns: 1, pattern: "coupled", ygap: 0.14 } };
        const traces = shown.flatMap((quantity, i) => {
            const suffix = i === 0 ? "" : i + 1;
            layout[`yaxis${suffix}`] = axisLayout(quantity.name, log.checked);
            return curves().map(({ course, style }) =>
                courseTrace([timeAxis, quantity], course, { ...style, yaxis: `y${suffix}` }));
        });
        layout.xaxis.mirror = "all";
        return { traces, layout };
    });
    const all = first.length < quantities.length ? `first ${first.length}` : "all";
    const choice = figure.addMenu("y", [all, ...quantities.map(quantity => quantity.name)]);
    const log = figure.addSwitch("log-y", "log");
    return figure;
}

/** An arrowhead on a course in the plane, a third of the way along what is in view. */
function arrowTraces(axes, course, color, ranges = []) {
    if (axes.length > 2 || !joinsDots(axes, course))
        return [];
    const [x, y] = axes.map(axis => axis.series(course));
    const [[left, right], [bottom, top]] = [x, y].map((values, i) => ranges[i] ?? extent(values));
    const inView = k => x[k] !== null && x[k] >= left && x[k] <= right && y[k] >= bottom && y[k] <= top;
    let length = 0;
    const reached = x.map((_, k) => length += k > 0 && inView(k) && inView(k - 1)
        ? Math.hypot((x[k] - x[k - 1]) / (right - left) || 0, (y[k] - y[k - 1]) / (top - bottom) || 0)
        : 0);

    // An orbit that winds for long gets its arrow before the turns crowd.
    const k = reached.findIndex(distance => distance > Math.min(length / 3, 0.4));
    return k < 1 ? [] : [{
        x: [x[k - 1], x[k]], y: [y[k - 1], y[k]], mode: "markers", hoverinfo: "skip",
        marker: { symbol: "arrow", angleref: "previous", size: [0, 11], color, opacity: 1, line: { width: 0 } },
    }];
}
