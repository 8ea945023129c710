// Maps of a gridded run. The coast is the run's own.

const LAND = "#d9d6cf";
const FIELDS = {
  late: { title: "Active C5 and adults" },
  diapause: { title: "Diapausers" },
  temperature: { title: "Surface temperature", units: "°C", ramp: d3.interpolateInferno },
  deep_temperature: { title: "Temperature at overwintering depth", units: "°C", ramp: d3.interpolateInferno },
  food: { title: "Food", units: "mg C m⁻³", ramp: d3.interpolateCividis },
};

const bytes = text => Uint8Array.from(atob(text), letter => letter.charCodeAt(0));
const wholeGrid = grid => [grid.south, grid.south + grid.rows * grid.latStep, grid.west, grid.west + grid.columns * grid.lonStep];
const eastOf = (grid, lon) => grid.west + (((lon - grid.west) % 360) + 360) % 360;

/** By sea cell, the mean over some months (0 is the whole run), as a logarithm if the field is on logs; null without them. */
function fieldMean(field, months) {
  const present = months.filter(month => field.months[month]).map(month => bytes(field.months[month]));
  const value = byte => field.low + byte / 255 * (field.high - field.low);
  return present.length === 0 ? null : Array.from(present[0], (_, cell) => field.log
    ? Math.log10(d3.mean(present, each => 10 ** value(each[cell])))
    : d3.mean(present, each => value(each[cell])));
}

function fieldColours(members, key) {
  const fields = members.map(member => member.maps[key]);
  const high = d3.max(fields, field => field.high);
  const low = Math.max(d3.min(fields, field => field.low), fields[0].log ? high - (key === "food" ? 2.5 : 4) : -Infinity);
  const { title, units = pretty(members[0].units), ramp } = FIELDS[key];
  return colours(low, high, fields[0].log, `${title}, ${units}`, ramp);
}

/** Draws sea cells, then any squares of {lat, lon, value}, then the coast. */
function drawMap(parent, grid, values, scale, { box = wholeGrid(grid), width = 400, squares = [] } = {}) {
  const [south, north, west, east] = box;
  const shape = (north - south) / (east - west) / Math.cos((south + north) * Math.PI / 360);
  const across = Math.min(width - 52, 0.75 * width / shape);
  const height = across * shape + 30;
  const svg = canvas(parent, width, height);
  const x = d3.scaleLinear([west, east], [44, 44 + across]);
  const y = d3.scaleLinear([south, north], [height - 24, 6]);
  const frame = [44, 6, across, height - 30];
  const inside = svg.append("svg").attr("x", frame[0]).attr("y", frame[1]).attr("width", frame[2]).attr("height", frame[3]).attr("viewBox", frame).append("g");
  const sea = bytes(grid.sea);
  let count = 0;
  const cells = Array.from(sea, wet => (wet ? count++ : -1));
  const [bottom, top, left, right] = wholeGrid(grid);
  const [land, water] = [d3.rgb(LAND), d3.rgb("#fff")];
  raster(inside, [x(left), y(top), x(right), y(bottom)], grid.columns, grid.rows, (column, down) => {
    const cell = cells[(grid.rows - 1 - down) * grid.columns + column];
    return cell < 0 ? land : values ? scale.at(values[cell]) : water;
  });
  inside.selectAll("rect").data(squares).join("rect")
    .attr("x", each => x(each.lon - 1)).attr("y", each => y(each.lat + 0.5)).attr("width", x(2) - x(0)).attr("height", y(0) - y(1))
    .attr("fill", each => scale.at(Math.log10(each.value + 1e-9))).attr("stroke", "#fff").attr("stroke-width", 0.5)
    .append("title").text(each => short(each.value));
  const coast = d3.path();
  sea.forEach((wet, cell) => {
    const [column, up] = [cell % grid.columns, Math.floor(cell / grid.columns)];
    const [atX, atY] = [x(left + column * grid.lonStep), y(bottom + up * grid.latStep)];
    if (column > 0 && wet !== sea[cell - 1]) { coast.moveTo(atX, atY); coast.lineTo(atX, y(bottom + (up + 1) * grid.latStep)); }
    if (up > 0 && wet !== sea[cell - grid.columns]) { coast.moveTo(atX, atY); coast.lineTo(x(left + (column + 1) * grid.lonStep), atY); }
  });
  inside.append("path").attr("class", "coast").attr("d", coast.toString()).attr("fill", "none").attr("stroke", "#39444d").attr("stroke-width", 0.5);
  const degrees = (positive, negative) => value => {
    const signed = value > 180 ? value - 360 : value;
    return d3.format("~f")(Math.abs(signed)) + "°" + (signed > 0 ? positive : signed < 0 ? negative : "");
  };
  svg.append("g").attr("transform", `translate(0,${height - 24})`).call(d3.axisBottom(x).ticks(across / 75).tickFormat(degrees("E", "W")).tickSizeOuter(0));
  svg.append("g").attr("transform", "translate(44)").call(d3.axisLeft(y).ticks(4).tickFormat(degrees("N", "S")).tickSizeOuter(0));
}

function bimonthlyMaps(member) {
  if (!member.maps.late.months.slice(1).some(Boolean)) return;
  const parent = section("Through the year", "Means of two calendar months, over every year that was written.");
  const panels = row(parent, "three");
  const scale = fieldColours([member], "late");
  d3.range(1, 13, 2).forEach(month => {
    const values = fieldMean(member.maps.late, [month, month + 1]);
    if (values) drawMap(figure(panels, `${MONTHS[month - 1]} and ${MONTHS[month]}`), member.grid, values, scale);
  });
  colourBar(parent, scale);
}

/** Means in cells of 2° by 1°, of the samples (4) or of the model at those samples (5). */
function squaresOf(grid, pairs, month, side) {
  const own = pairs.filter(pair => month === 0 || Number(pair[0].split("-")[1]) === month);
  return d3.flatRollup(own, each => d3.mean(each, pair => pair[side]), pair => Math.floor(pair[1]) + 0.5, pair => 2 * Math.floor(eastOf(grid, pair[2]) / 2) + 1)
    .map(([lat, lon, value]) => ({ lat, lon, value }));
}

function monthByMonth(member, sets) {
  const parent = section(sets.length ? "The model beside the samples" : "Month by month");
  const controls = row(parent, "controls");
  const state = { month: 0, field: "late", set: sets[0] };
  const keys = Object.keys(FIELDS).filter(key => member.maps[key]);
  const slider = controls.append("label").text("Month").append("input").attr("type", "range").attr("id", "month").attr("min", 0).attr("max", 12).attr("value", 0);
  const said = controls.append("output");
  chooser(controls, "Field", keys.map(key => FIELDS[key].title), index => { state.field = keys[index]; draw(); });
  chooser(controls, "Samples", sets.map(set => set.title), index => { state.set = sets[index]; draw(); });
  slider.on("input", () => { state.month = Number(slider.property("value")); draw(); });
  const body = row(parent, "monthly");
  draw();

  function draw() {
    const { month, field, set } = state;
    said.text(month === 0 ? "Whole year" : MONTHS[month - 1]);
    body.selectChildren().remove();
    if (set) sideBySide(row(body, "two"), set, month);
    const scale = fieldColours([member], field);
    const values = fieldMean(member.maps[field], [month]);
    const whole = figure(body.append("div").style("max-width", "900px"), FIELDS[field].title + (values ? "" : ": the run does not have this month"));
    drawMap(whole, member.grid, values, scale, { width: 900 });
    colourBar(whole, scale);
  }

  function sideBySide(panels, set, month) {
    const all = d3.range(1, 13).flatMap(each => squaresOf(member.grid, set.pairs, each, 4));
    const [south, north, west, east] = wholeGrid(member.grid);
    const [lats, lons] = [d3.extent(all, each => each.lat), d3.extent(all, each => each.lon)];
    const box = [Math.max(south, lats[0] - 2), Math.min(north, lats[1] + 2), Math.max(west, lons[0] - 5), Math.min(east, lons[1] + 5)];
    const modelled = d3.range(1, 13).flatMap(each => squaresOf(member.grid, set.pairs, each, 5));
    const high = Math.log10(d3.max([...all, ...modelled], each => each.value) || 1);
    const least = Math.log10(d3.quantile(all.filter(each => each.value > 0), 0.05, each => each.value) ?? 1);
    const scale = colours(Math.max(high - 5, Math.min(least, high - 1)), high, true, `${set.skill.quantity}, ${pretty(set.skill.units)}`);
    const caught = set.skill.catchability === 1 ? "" : `, times the catchability ${set.skill.catchability}`;
    [[`Model at the samples${caught}`, 5], [`Observed: ${set.skill.observations}`, 4]].forEach(([title, side]) => {
      const squares = squaresOf(member.grid, set.pairs, month, side);
      const panel = figure(panels, title + (squares.length ? "" : " (none this month)"));
      drawMap(panel, member.grid, null, scale, { box, width: 560, squares });
      colourBar(panel, scale);
    });
  }
}

function forcingMaps(parent, member) {
  const panels = row(parent, "three");
  ["temperature", "deep_temperature", "food"].filter(key => member.maps[key]).forEach(key => {
    const panel = figure(panels, `${FIELDS[key].title}, mean`);
    const scale = fieldColours([member], key);
    drawMap(panel, member.grid, fieldMean(member.maps[key], [0]), scale);
    colourBar(panel, scale);
  });
}

function memberMaps(parent, members) {
  const panels = row(parent, members.length > 4 ? "four" : "two");
  const scale = fieldColours(members, "late");
  members.forEach(member => drawMap(figure(panels, member.name), member.grid, fieldMean(member.maps.late, [0]), scale, { width: members.length > 4 ? 320 : 560 }));
  colourBar(parent, scale);
}
