// The parts that every figure is made of. Text from the data only ever goes in through .text().

const MONTHS = "January February March April May June July August September October November December".split(" ");
const MODEL = "#0072b2";
const OBSERVED = "#d55e00";
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c6d31", "#7f7f7f"];

const SUPERSCRIPTS = { "-1": "⁻¹", "-2": "⁻²", "-3": "⁻³" };
const pretty = units => units.replace(/(?<=[a-z])-[123]\b/g, power => SUPERSCRIPTS[power]).replace("degC", "°C").replace(/^ug/, "µg");
const short = value => d3.format(Math.abs(value) >= 1e6 ? ".3~s" : value !== 0 && Math.abs(value) < 1e-3 ? ".2~e" : ",.3~r")(value);
const fixed = value => (value == null ? "" : d3.format(".2f")(value));

/** An ISO date as a year with its fraction. */
function yearOf(date) {
  const [year, month, day] = date.split("-").map(Number);
  return year + (month - 1 + (day - 0.5) / 31) / 12;
}

function section(title, text) {
  const made = d3.select("main").append("section");
  made.append("h2").text(title);
  if (text) made.append("p").text(text);
  return made;
}

const row = (parent, kind) => parent.append("div").attr("class", kind);

function figure(parent, title) {
  const made = parent.append("figure");
  made.append("h3").text(title);
  return made;
}

function chooser(parent, label, options, changed) {
  const wrapper = parent.append("label").text(label);
  const select = wrapper.append("select").on("change", () => changed(select.property("selectedIndex")));
  select.selectAll("option").data(options).join("option").text(option => option);
  if (options.length < 2) wrapper.style("display", "none");
  return select;
}

function table(parent, header, rows) {
  const made = row(parent, "scroll").append("table");
  if (header) made.append("tr").selectAll("th").data(header).join("th").text(cell => cell);
  rows.forEach(cells => made.append("tr").selectAll("td").data(cells).join("td").text(cell => cell));
}

function legend(parent, names, colour) {
  const items = row(parent, "legend").selectAll("span").data(names).join("span");
  items.append("i").style("background", (name, i) => colour(i));
  items.append("span").text(name => name);
}

const canvas = (parent, width, height) => parent.append("svg").attr("viewBox", [0, 0, width, height]).attr("role", "img");

/** An axis of years: by month if the span is short. */
function timeAxis([from, to]) {
  const months = (to - from) * 12;
  const step = [1, 2, 3, 6].find(each => months / each <= 13);
  if (!step) {
    return { domain: [from, to], ticks: d3.ticks(from, to, 7).filter(Number.isInteger), format: d3.format("d") };
  }
  const ticks = d3.range(Math.ceil(from * 12 / step - 0.1) * step, to * 12 - 0.1, step).map(month => month / 12);
  const format = year => {
    const month = Math.round(year * 12) % 12;
    return month === 0 && months > 13 ? String(Math.round(year)) : MONTHS[month].slice(0, 3);
  };
  return { domain: [from, to], ticks, format };
}

/** Axes, each given as {domain, label, ticks, format, scale}; returns where to draw, and the two scales. */
function plot(parent, xAxis, yAxis, width = 560, height = 260) {
  const svg = canvas(parent, width, height);
  const [left, right, top, bottom] = [66, width - 24, 10, height - (xAxis.label ? 42 : 26)];
  const x = (xAxis.scale ?? d3.scaleLinear()).domain(xAxis.domain).range([left, right]);
  const y = (yAxis.scale ?? d3.scaleLinear()).domain(yAxis.domain).range([bottom, top]);
  const ticked = (axis, given) => axis.ticks(5).tickValues(given.ticks ?? null).tickFormat(given.format ?? short).tickSizeOuter(0);
  svg.append("g").attr("transform", `translate(${left})`).attr("color", "#e6eaed")
    .call(ticked(d3.axisLeft(y), yAxis).tickSize(left - right).tickFormat(""));
  const inside = svg.append("svg").attr("x", left).attr("y", top).attr("width", right - left).attr("height", bottom - top)
    .attr("viewBox", [left, top, right - left, bottom - top]).append("g");
  svg.append("g").attr("transform", `translate(0,${bottom})`).call(ticked(d3.axisBottom(x), xAxis));
  svg.append("g").attr("transform", `translate(${left})`).call(ticked(d3.axisLeft(y), yAxis));
  svg.append("text").attr("x", (left + right) / 2).attr("y", height - 6).attr("text-anchor", "middle").text(xAxis.label ?? "");
  svg.append("text").attr("transform", `translate(12,${(top + bottom) / 2}) rotate(-90)`).attr("text-anchor", "middle").text(yAxis.label ?? "");
  return { inside, x, y };
}

function linearAxis(values, label, fromZero = true) {
  const [low = 0, high = 1] = d3.extent(values);
  const from = fromZero ? Math.min(0, low) : low;
  return { domain: d3.nice(from, high > from ? high : from + 1, 5), label };
}

/** Logarithmic above 1, so that zeros can be shown. */
function countAxis(values, label) {
  const high = d3.max(values) ?? 0;
  if (high < 30) return linearAxis(values, label);
  const top = Math.ceil(Math.log10(high));
  return { domain: [0, 10 ** top], label, scale: d3.scaleSymlog(), ticks: [0, ...d3.range(1, top + 1).map(power => 10 ** power)] };
}

function line({ inside, x, y }, xs, ys, colour, width = 1.8) {
  const path = d3.line().defined((_, i) => ys[i] != null).x((_, i) => x(xs[i])).y((_, i) => y(ys[i]));
  inside.append("path").attr("d", path(ys)).attr("fill", "none").attr("stroke", colour).attr("stroke-width", width);
  if (ys.length === 1 && ys[0] != null) dots({ inside, x, y }, [[xs[0], ys[0]]], colour);
}

function dots({ inside, x, y }, points, colour) {
  const many = points.length > 600;
  inside.append("g").attr("fill", colour).attr("fill-opacity", many ? 0.2 : 0.65).selectAll("circle").data(points).join("circle")
    .attr("cx", point => x(point[0])).attr("cy", point => y(point[1])).attr("r", many ? 1.8 : 2.8);
}

/** Fills a box with cells; colourAt(column, row) counts rows from the top, and gives nothing for a gap. */
function raster(parent, [left, top, right, bottom], columns, rows, colourAt) {
  const pixels = new ImageData(columns, rows);
  for (let i = 0; i < columns * rows; i++) {
    const colour = colourAt(i % columns, Math.floor(i / columns));
    if (colour) pixels.data.set([colour.r, colour.g, colour.b, 255], 4 * i);
  }
  const picture = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  picture.getContext("2d").putImageData(pixels, 0, 0);
  parent.append("image").attr("x", left).attr("y", top).attr("width", right - left).attr("height", bottom - top)
    .attr("preserveAspectRatio", "none").attr("href", picture.toDataURL());
}

/** A perceptually uniform scale from low to high, which are logarithms if log is set. */
function colours(low, high, log, label, ramp = d3.interpolateViridis) {
  const steps = d3.quantize(ramp, 256).map(colour => d3.rgb(colour));
  const span = high - low || 1;
  return { low, high: low + span, log, label, at: value => steps[Math.round(255 * Math.max(0, Math.min(1, (value - low) / span)))] };
}

function colourBar(parent, scale) {
  const svg = canvas(parent, 440, 54).attr("class", "bar");
  const x = d3.scaleLinear([scale.low, scale.high], [30, 410]);
  raster(svg, [30, 4, 410, 16], 256, 1, step => scale.at(x.invert(30 + step * 380 / 255)));
  const decades = x.ticks(6).filter(Number.isInteger);
  svg.append("g").attr("transform", "translate(0,16)").call(d3.axisBottom(x).ticks(6).tickSizeOuter(0)
    .tickValues(scale.log && decades.length > 1 ? decades : null).tickFormat(value => short(scale.log ? 10 ** value : value)));
  svg.append("text").attr("x", 220).attr("y", 50).attr("text-anchor", "middle").text(scale.label);
}
