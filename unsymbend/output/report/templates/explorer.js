"use strict";
// The stress in each zone (a material, or a part that slides) is a plane [at the centroid, per y, per z]. Its extremes lie on the hull.
(() => {
  const data = JSON.parse(document.getElementById("data").textContent);
  const [control, view, readout] = ["control", "view", "readout"].map((id) => document.getElementById(id));
  const isBeam = "breaks" in data;
  const SPAN = 1.15; // the section's extent in the view, which runs from -1 to 1

  const number = (value, beside = 0) => (Math.abs(value) <= 1e-10 * beside ? "0" : String(Number(value.toPrecision(4))));
  const quantity = (value, kind, beside) => `${number(value, beside)} ${data.units[kind]}`.trim();
  const blend = (rows, weights) => rows[0].map((_, i) => rows.reduce((sum, row, k) => sum + row[i] * weights[k], 0));

  function stateAlong(x) {
    let piece = 0;
    while (piece < data.breaks.length - 2 && x >= data.breaks[piece + 1]) piece++;
    const t = (x - data.breaks[piece]) / (data.breaks[piece + 1] - data.breaks[piece]);
    const at = (rows) => blend(rows, rows.map((_, power) => t ** power));
    return {
      section: data.sections[data.section[piece]],
      planes: data.planes[piece].map(at),
      moments: at(data.moments[piece]),
      momentSize: data.moment,
      moved: at(data.deflection[piece]),
    };
  }

  function stateRound(degrees) {
    const load = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    return {
      section: data.sections[0],
      planes: data.planes.map((rows) => blend(rows, [1, -load[0], -load[1]])),
      moments: load.map((part) => -part * data.moment),
      momentSize: data.moment,
      moved: blend(data.flexibility, load),
      load,
    };
  }

  function extreme(state, sign) {
    let best = null;
    state.section.zones.forEach((zone, index) => {
      const [level, gy, gz] = state.planes[index];
      const size = Math.hypot(gy, gz) || 1;
      const [ny, nz] = [(sign * gy) / size, (sign * gz) / size];
      const onArcs = zone.arcs
        .filter(([, , , my, mz, reach]) => my * ny + mz * nz > reach)
        .map(([cy, cz, radius]) => [cy + radius * ny, cz + radius * nz]);
      for (const [y, z] of zone.corners.concat(onArcs)) {
        const value = level + gy * y + gz * z;
        if (!best || sign * value > sign * best.value) best = { value, y, z, index, name: zone.name };
      }
    });
    return best;
  }

  function add(parent, tag, attributes, text) {
    const node = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    if (text !== undefined) node.textContent = text;
    return node;
  }

  function arrow(from, [y, z], length, colour) {
    const turn = (-Math.atan2(z, y) * 180) / Math.PI;
    const head = Math.min(0.09, length);
    add(view, "path", {
      d: `M0 -0.009H${length - head}V${-0.4 * head}L${length} 0L${length - head} ${0.4 * head}V0.009H0Z`,
      transform: `translate(${from}) rotate(${turn})`,
      fill: colour,
      class: "arrow",
    });
  }

  // From the shear centre, or if that isn't known, the centroid. They stay in view whichever way they point.
  function drawArrows(state, at) {
    const { shearCentre } = state.section;
    const start = at(...(shearCentre ?? [0, 0]));
    const longest = Math.min(0.7, 1 - Math.max(...start.map(Math.abs)));
    if (state.load) arrow(start, state.load, 0.88 * longest, "#b45309");
    const share = isBeam ? Math.hypot(...state.moved) / (data.largest || 1) : 1;
    if (share > 1e-3) arrow(start, state.moved, share * longest, "#0f766e");
    if (!shearCentre) return;
    const diamond = `M${start}m0 -0.03l0.03 0.03l-0.03 0.03l-0.03 -0.03Z`;
    const mark = add(view, "path", { id: "shear-centre", d: diamond, fill: "white", stroke: "#6d28d9", "stroke-width": 0.01 });
    add(mark, "title", {}, "shear centre");
  }

  function draw(state, peaks, limit, axis) {
    const { size, middle, extent } = state.section;
    const at = (y, z) => [((y - middle[0]) * SPAN) / extent, (-(z - middle[1]) * SPAN) / extent];
    const path = (loops) => loops.map((loop) => `M${loop.map(([y, z]) => at(y * size, z * size)).join("L")}Z`).join("");
    view.replaceChildren();
    add(view, "path", { d: path(state.section.webs), fill: "#8b949e" }); // walls that carry only shear
    state.section.zones.forEach((zone, index) => {
      // The gradient runs between the lines where the stress is -limit and +limit.
      const [level, gy, gz] = state.planes[index];
      const flat = Math.hypot(gy, gz) * size < 1e-3 * limit;
      const [uy, uz] = flat ? [(1e-3 * limit) / size, 0] : [gy, gz];
      const where = (stress) => at(...[uy, uz].map((u) => (u * (stress - level)) / (uy * uy + uz * uz)));
      const [[x1, y1], [x2, y2]] = [where(-limit), where(limit)];
      const id = `stress-${index}`;
      const gradient = add(view, "linearGradient", { id, gradientUnits: "userSpaceOnUse", x1, y1, x2, y2 });
      ["#053061", "#4393c3", "#f7f7f7", "#d6604d", "#67001f"].forEach((colour, stop) =>
        add(gradient, "stop", { offset: stop / 4, "stop-color": colour }));
      add(view, "path", { d: path(zone.loops), fill: `url(#${id})`, stroke: "#22272e", "stroke-width": 0.004, "fill-rule": "evenodd" });
    });
    if (axis && Math.hypot(...axis.point) < 2 * size) {
      const ends = [-3, 3].map((far) => at(...axis.point.map((c, i) => c + far * size * axis.way[i])));
      add(view, "path", { id: "axis", d: `M${ends.join("L")}`, stroke: "#6d28d9", "stroke-width": 0.012, "stroke-dasharray": "0.05 0.03" });
    }
    drawArrows(state, at);
    for (const peak of peaks) {
      const [cx, cy] = at(peak.y, peak.z);
      add(view, "circle", { cx, cy, r: 0.028, fill: "white", stroke: peak.value > 0 ? "#b2182b" : "#2166ac", "stroke-width": 0.014 });
    }
  }

  function neutralAxis([level, gy, gz], size, limit) {
    const slope = Math.hypot(gy, gz);
    if (slope * size <= 1e-10 * limit) return null;
    const angle = 90 - ((((-Math.atan2(gz, gy) * 180) / Math.PI + 360 + 1e-9) % 180) - 1e-9);
    return { angle, point: [gy, gz].map((g) => (-level * g) / slope ** 2), way: [-gz / slope, gy / slope] };
  }

  function line(id, label, text, colour, value) {
    add(readout, "dt", colour ? { style: `color: ${colour}` } : {}, label);
    add(readout, "dd", value === undefined ? { id } : { id, "data-value": value }, text);
  }

  function update() {
    const value = Number(control.value);
    const state = isBeam ? stateAlong(value) : stateRound(value);
    const peaks = [extreme(state, 1), extreme(state, -1)];
    const worst = peaks[0].value >= -peaks[1].value ? peaks[0] : peaks[1];
    const limit = (isBeam ? data.peak : Math.abs(worst.value)) || 1;
    const { size, centroid, zones } = state.section;
    const axis = neutralAxis(state.planes[worst.index], size, limit);
    draw(state, peaks, limit, axis);

    readout.replaceChildren();
    const place = isBeam ? quantity(value, "length") : `${number(value)}°`;
    control.setAttribute("aria-valuetext", place);
    line("place", isBeam ? "x" : "Load", place, isBeam ? "" : "#b45309", value);
    const [Mz, My] = state.moments.map((moment) => quantity(moment, "moment", state.momentSize));
    line("moments", "My, Mz", `${My}, ${Mz}`);
    peaks.forEach((peak, index) => {
      const point = `(${number(peak.y + centroid[0], size)}, ${number(peak.z + centroid[1], size)}) ${data.units.section}`;
      const text = `${quantity(peak.value, "stress", limit)} at ${point.trim()}${zones.some((zone) => zone.name !== peak.name) ? `, in ${peak.name}` : ""}`;
      line(["max", "min"][index], ["Greatest σ", "Least σ"][index], text, peak.value > 0 ? "#b2182b" : "#2166ac", peak.value);
    });
    line("neutral", "Neutral axis", axis ? `${number(axis.angle, 1e3)}° from +y` : "none", "#6d28d9", axis ? axis.angle : undefined);
    const [v, w] = state.moved;
    const moved = isBeam
      ? `v = ${quantity(v, "deflection", data.largest)}, w = ${quantity(w, "deflection", data.largest)}`
      : `toward ${number(((Math.atan2(w, v) * 180) / Math.PI + 360) % 360, 1e3)}°`;
    line("moved", "Deflection", moved, "#0f766e");
  }

  const end = isBeam ? data.breaks[data.breaks.length - 1] : 360;
  Object.assign(control, { min: 0, max: end, step: "any", value: data.start });
  control.addEventListener("input", update);
  if (!isBeam) {
    const turn = (event) => {
      if (!event.buttons) return;
      const { extent, middle, shearCentre } = data.sections[0];
      const [y0, z0] = shearCentre ?? [0, 0];
      const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(view.getScreenCTM().inverse());
      const angle = Math.atan2(middle[1] - (point.y * extent) / SPAN - z0, middle[0] + (point.x * extent) / SPAN - y0);
      control.value = Math.round((angle * 180) / Math.PI + 360) % 360;
      update();
    };
    view.addEventListener("pointerdown", turn);
    view.addEventListener("pointermove", turn);
    view.style.cssText = "cursor: grab; touch-action: pinch-zoom";
  }
  document.getElementById("explorer").hidden = false;
  update();
})();
