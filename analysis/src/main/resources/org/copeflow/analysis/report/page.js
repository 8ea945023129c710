// Lays out the page for one member at a time.

const { members = [], changes, scores = { skill: [] }, pairs = {} } = JSON.parse(document.getElementById("data").textContent);
const meanOf = member => d3.mean(lateStages(member));
const parametersOf = member => Object.fromEntries(
  `${member.attributes.parameters ?? ""}\n${member.attributes.member_forcing ?? ""}`.split(/\n|; /).filter(Boolean).map(text => text.split(" = ")));

function heading(member) {
  const facts = member.attributes;
  const header = d3.select("#heading");
  header.selectChildren().remove();
  document.title = facts.title;
  header.append("h1").text(facts.title);
  header.append("p").text(`${facts.source}. ${member.place}, from ${facts.time_coverage_start.slice(0, 10)} until ${facts.time_coverage_end.slice(0, 10)}.`);
  header.append("p").attr("class", "quiet").text(facts.summary);
  const last = d3.sum(member.series.abundance.values.at(-1));
  [
    facts.run_status !== "complete" && "This run is unfinished.",
    facts.idealised_forcing && `Idealised, not observed or simulated: ${facts.idealised_forcing}.`,
    facts.fitted_parameters && `The parameters are ${facts.fitted_parameters}`,
    facts.transport?.startsWith("none") && `Transport is ${facts.transport}.`,
    facts.member_forcing && `This member changes the forcing: ${facts.member_forcing}.`,
    facts.started_from && `The animals came from ${facts.started_from}`,
    facts.spin_up_shared && `The spin-up was shared, ${facts.spin_up_shared}`,
    facts.spin_up_reached && `The spin-up: ${facts.spin_up_reached}`,
    facts.edge_warning,
    facts.input_assumptions && `Assumed of the input: ${facts.input_assumptions}.`,
    facts.warning,
    facts.outcome ?? (last < 1e-3 && "The population has died out."),
  ].filter(Boolean).forEach(text => header.append("p").attr("class", "caution").text(text));
}

function ensemble() {
  const parent = section("All members", "Mean active C5 and adults over the written days.");
  if (members[0].grid) memberMaps(parent, members);
  const values = members.map(parametersOf);
  const alike = new Set(members.map(({ attributes }) => `${attributes.model} ${attributes.species}`)).size === 1;
  const varied = [...new Set(values.flatMap(Object.keys))]
    .filter(name => (alike || name.startsWith("forcing.")) && values.some(each => each[name] !== values[0][name]));
  const firsts = [...d3.group(scores.skill, skill => `${skill.member}|${skill.observations}`).values()].map(own => own[0]);
  const files = [...new Set(firsts.map(skill => skill.observations))];
  table(parent, ["Member", ...varied, `Mean, ${pretty(members[0].units)}`, ...files.map(file => `${file}: log r, bias`)], members.map((member, i) => [
    member.name, ...varied.map(name => values[i][name] ?? ""), short(meanOf(member)), ...files.map(file => {
      const log = firsts.find(skill => skill.member === member.name && skill.observations === file)?.log;
      return log ? `${fixed(log.r)}, ${fixed(log.bias)}` : "";
      })]));
  ensembleSpread(parent, members);
}

function provenance(member) {
  const parent = section("Provenance");
  const facts = Object.entries(member.attributes);
  const long = ["configuration", "parameters"];
  table(parent, null, facts.filter(([name]) => /^input_|^(sea_cells|transport|current_divergence|unused_forcing|copeflow_version)$/.test(name)));
  facts.filter(([name]) => long.includes(name)).forEach(([name, text]) => {
    const details = parent.append("details");
    details.append("summary").text(`The ${name}, defaults included`);
    details.append("pre").text(text);
  });
}

function show(member) {
  d3.select("main").selectChildren().remove();
  heading(member);
  const skills = scores.skill.filter(skill => skill.member === member.name);
  const sets = skills
    .map(skill => ({ skill, title: `${skill.observations}: ${skill.quantity}`, pairs: pairs[`${member.name}|${skill.observations}|${skill.quantity}`] }))
    .filter(set => set.pairs)
    .sort((a, b) => b.pairs.length - a.pairs.length);
  changes.forEach(changeSection);
  if (members.length > 2) ensemble();
  if (member.origins) originSection(member);
  if (member.grid) {
    bimonthlyMaps(member);
    monthByMonth(member, sets);
  } else if (sets.length) {
    stationSeries(member, sets);
  }
  if (member.grid || member.regions[0].whole.length > 1) regionSection(member);
  yearlySkill((scores.years ?? []).filter(each => each.member === member.name));
  stages(member);
  lifeHistory(member);
  if (skills.length) skillSection(skills, sets, scores.files ?? []);
  seasons(sets, (scores.composition ?? []).filter(each => each.member === member.name), Boolean(member.grid));
  speciesShares((scores.shares ?? []).filter(each => each.members.includes(member.name)));
  if (members.length === 2) ensemble();
  forcing(member);
  provenance(member);
  document.body.dataset.shown = member.name;
}

if (members.length === 0) {
  showChanges(changes);
} else {
  const detailed = members.filter(member => member.detailed);
  d3.select("header").append("div").attr("id", "heading");
  chooser(row(d3.select("header"), "controls"), "Member", detailed.map(member => member.name), index => show(detailed[index])).attr("id", "member");
  show(detailed[0]);
}
