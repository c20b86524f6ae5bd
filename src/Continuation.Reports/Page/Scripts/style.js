// The colours are Okabe and Ito's, as in the SVG figures. Dashes and shapes repeat what they say.

const colour = {
    ink: "#000000", grey: "#8c8c8c", blue: "#0072b2", vermilion: "#d55e00", green: "#009e73",
    purple: "#cc79a7", orange: "#e69f00", sky: "#56b4e9", yellow: "#f0e442",
};

const figureFont = { family: "Helvetica, Arial, sans-serif", size: 12, color: colour.ink };

function equilibriumStyle(stable) {
    return stable
        ? { name: "stable equilibrium", legendrank: 1, line: { color: colour.ink, width: 2.4 } }
        : { name: "unstable equilibrium", legendrank: 2, line: { color: colour.vermilion, width: 1.5, dash: "dash" } };
}

function cycleStyle(stable) {
    return stable
        ? { name: "stable cycle", legendrank: 3, line: { color: colour.blue, width: 2.2 } }
        : { name: "unstable cycle", legendrank: 4, line: { color: colour.blue, width: 1.8, dash: "dot" } };
}

const pale = "#c8c8c8";

/**
 * The same line in light grey, for solutions that no nonnegative start leads to.
 * @param {{line: object}} style
 * @returns {{name: string, legendrank: number, line: object}}
 */
function unreachableStyle({ line }) {
    return { name: "unreachable", legendrank: 20, line: { ...line, color: pale, width: 1.5 } };
}

/**
 * For what was only seen in simulation. A kind with a `hatch` is an envelope, and the others are a strip along the axis.
 * @param {string} kind
 * @returns {{name: string, color: string, hatch?: string}}
 */
function observedStyle(kind) {
    return {
        cycle: { name: "cycle, simulated", color: colour.blue, hatch: "/" },
        torus: { name: "torus, simulated", color: colour.orange, hatch: "\\" },
        chaos: { name: "chaos, simulated", color: colour.purple, hatch: "x" },
        unbounded: { name: "escape in simulation", color: "#464646" },
    }[kind] ?? { name: "nothing settled in simulation", color: "#b4b4b4" };
}

/** For the i-th of several trajectories. A long one winds so tightly that weight or dashes would blur it. */
function seriesLine(i, samples) {
    const colours = [colour.blue, colour.vermilion, colour.green, colour.purple, colour.orange, colour.sky, colour.ink];
    const color = colours[i % colours.length];
    return samples > 10000 ? { color, width: 0.7 } : { color, width: 1.6, dash: ["solid", "dash", "dot"][i % 3] };
}

/** What attracts is filled. The symbols are among the few that a 3D scene has. */
function equilibriumMarker(type) {
    const [symbol, color] = {
        "stable node": ["circle", colour.ink],
        "stable focus": ["diamond", colour.ink],
        "unstable node": ["circle", "white"],
        "unstable focus": ["diamond", "white"],
        "saddle": ["square", colour.orange],
        "saddle-focus": ["diamond", colour.orange],
    }[type] ?? ["square", colour.sky];
    return { symbol, color, size: 11, line: { color: colour.ink, width: 1.4 } };
}

const pointMarker = { color: colour.yellow, size: 9, line: { color: colour.ink, width: 1.2 } };

const selectionStyle = {
    name: "selected", mode: "markers", hoverinfo: "skip",
    marker: { symbol: "circle-open", color: colour.green, size: 15, line: { width: 2.2 } },
};

function axisLayout(title, log = false) {
    return {
        title: { text: literal(title), font: { size: 15 }, standoff: 8 },
        type: log ? "log" : "linear", exponentformat: "power", automargin: true,
        showline: true, mirror: true, linecolor: colour.ink, ticks: "outside", zeroline: false, gridcolor: "#f0f0f0",
    };
}

function figureLayout() {
    return {
        font: { ...figureFont },
        margin: { l: 56, r: 16, t: 26, b: 44 },
        legend: { orientation: "h", x: 0, y: 1.01, yanchor: "bottom", traceorder: "normal" },
        hoverlabel: { bgcolor: "white", bordercolor: colour.grey, font: { color: colour.ink }, align: "left" },
        // Samples can lie far apart, and a click between two should find the nearer.
        hovermode: "closest", hoverdistance: 60,
    };
}
