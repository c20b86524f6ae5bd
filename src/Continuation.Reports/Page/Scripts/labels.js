// Names beside points, where they hide the least. They are placed anew after every zoom.

const labelHeight = 15, markerReach = 7, labelPaper = "rgba(255,255,255,0.75)";

/** Annotations for labels, each with a `text` and the place that it is `at`. */
function placeLabels(plot, labels) {
    // plotly has no public way from data to pixels.
    const { xaxis, yaxis } = plot._fullLayout, pixel = (x, y) => [xaxis.c2p(x), yaxis.c2p(y)];
    const frame = { left: 0, right: xaxis._length, top: 0, bottom: yaxis._length };
    const groups = groupLabels(labels.map(({ text, at }) => ({ text, place: pixel(...at) }))
        .filter(({ place }) => overlap(frame, boxAround(place, 1, 1))));
    const lines = plot.data.filter(trace => trace.mode === "lines" && trace.name)
        .map(trace => trace.x.map((x, i) => pixel(x, trace.y[i])));
    const ruler = Object.assign(element("canvas").getContext("2d"), { font: `${figureFont.size}px ${figureFont.family}` });
    const taken = groups.map(({ place }) => boxAround(place, markerReach, markerReach));
    const cost = box => (encloses(frame, box) ? 0 : 1000)
        + 100 * taken.filter(other => overlap(box, other)).length
        + lines.filter(line => line.some((end, i) => i > 0 && crosses(box, line[i - 1], end))).length;

    return groups.map(({ text, place: [x, y] }) => {
        const halfWidth = ruler.measureText(text).width / 2 + 2, halfHeight = labelHeight / 2;
        const [best] = [[1, -1], [-1, -1], [1, 1], [-1, 1], [0, -1.3], [0, 1.3], [1.3, 0], [-1.3, 0]]
            .map(([right, down]) => [right * (halfWidth + markerReach), down * (halfHeight + markerReach - 2)])
            .map(([dx, dy]) => ({ dx, dy, box: boxAround([x + dx, y + dy], halfWidth, halfHeight) }))
            .map(option => ({ ...option, cost: cost(option.box) }))
            .sort((a, b) => a.cost - b.cost);
        taken.push(best.box);

        // Relative to the frame, so that a label never widens the axes.
        return {
            text: literal(text), showarrow: false, bgcolor: labelPaper, borderpad: 0,
            xref: "paper", x: (x + best.dx) / frame.right, xanchor: "center",
            yref: "paper", y: 1 - (y + best.dy) / frame.bottom, yanchor: "middle",
        };
    });
}

/** Points whose markers touch share a label. */
function groupLabels(labels) {
    const groups = [];
    for (const label of labels) {
        const near = groups.find(([{ place }]) => Math.hypot(...place.map((x, i) => x - label.place[i])) < 1.3 * markerReach);
        if (near)
            near.push(label);
        else
            groups.push([label]);
    }
    return groups.map(group => ({
        ...group[0],
        text: group.length > 3 ? `${group[0].text} and ${group.length - 1} more` : group.map(label => label.text).join(", "),
    }));
}

function boxAround([x, y], halfWidth, halfHeight) {
    return { left: x - halfWidth, right: x + halfWidth, top: y - halfHeight, bottom: y + halfHeight };
}

function overlap(a, b) {
    return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

function encloses(a, b) {
    return a.left <= b.left && b.right <= a.right && a.top <= b.top && b.bottom <= a.bottom;
}

/** A segment meets a box if their extents overlap and the corners are not all on one side of it. */
function crosses(box, [x0, y0], [x1, y1]) {
    const extent = boxAround([(x0 + x1) / 2, (y0 + y1) / 2], Math.abs(x1 - x0) / 2, Math.abs(y1 - y0) / 2);
    const side = (x, y) => Math.sign((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0));
    const sides = [box.left, box.right].flatMap(x => [side(x, box.top), side(x, box.bottom)]);
    return overlap(box, extent) && new Set(sides).size > 1;
}
