// Names, messages and logs reach the page as text nodes only.
const byId = id => document.getElementById(id);
const model = buildModel(JSON.parse(byId('data').textContent));
const drawTimeline = createTimeline(byId('timeline'), byId('pointed'), model.runs);
const slowestFirst = model.tests.filter(test => test.depth > 0 && !test.isGroup).sort((a, b) => b.took - a.took);
const count = number => number.toLocaleString('en');

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

// Shows a page of items at a time, which keeps a huge run quick.
function showList(id, items, pageSize, render, headings) {
  const list = element(headings ? 'table' : 'div');
  const more = element('button');
  let shown = 0;
  if (headings) list.append(element('tr', '', ...headings.map(heading => element('th', '', heading))));
  more.onclick = () => {
    const page = items.slice(shown, shown + (shown ? Math.max(100, pageSize) : pageSize));
    for (const item of page) list.append(render(item, shown++));
    more.textContent = `Show more (${count(items.length - shown)} left)`;
    more.hidden = shown === items.length;
  };
  more.onclick();
  byId(id).replaceChildren(...(items.length ? [list, more] : [element('p', 'note', 'None')]));
}

function failureView(scope, index) {
  const headline = element('span', 'note', ' ', (scope.failures || scope.earlierFailures).join(' ').replace(/^[\w.$]+: /, '').trim().split('\n', 1)[0].replace(/^(.{120}).+/, '$1…'));
  const view = element('details', '', element('summary', '', element('b', '', scope.path), element('span', 'flaky', scope.isFlaky ? ' passed on a rerun' : ''), headline));
  const add = (title, text) => view.append(element('h3', '', title), element('pre', '', text));
  for (const failure of scope.failures || []) add('Failure', failure);
  for (const failure of scope.earlierFailures || []) add('Failure of an earlier try', failure);
  for (let at = scope; at; at = at.above) {
    if (at.output) add(at === scope ? 'Log and output' : 'Log and output of ' + at.path, at.output);
  }
  if (scope.rerun) add('Rerun', scope.rerun);
  view.open = index < 3;
  return view;
}

const tableRow = (...cells) => element('tr', '', ...cells.map(cell => element('td', '', cell)));
const phases = scope => [0, 1, 2].map(index => formatTime(scope.times[index + 1] - scope.times[index]));

function show() {
  const words = byId('search').value.toLowerCase().split(/\s+/).filter(Boolean);
  const hasWords = text => words.every(word => text.includes(word));
  const matches = scope => !words.length || hasWords(scope.searched ??= [scope.key.split('\0', 1)[0], scope.path, scope.outcome, scope.skipReason, scope.output, ...(scope.failures || []), ...(scope.earlierFailures || [])].join(' ').toLowerCase());
  showList('failures', model.failures.filter(matches), 20, failureView);
  showList('slowest', slowestFirst.filter(matches), 8, test => tableRow(test.path, ...phases(test), formatTime(test.took)), ['Test', 'Set-up', 'Body', 'Teardown', 'Total']);
  byId('starting').hidden = !model.starts.length;
  showList('starts', model.starts, 8, start => tableRow(
    element('span', '', start.name, element('span', 'note', ' ', start.reason || '')), start.kind, formatTime(start.took)), ['What, and why no earlier one would do', 'Kind', 'Time']);
  showList('helpers', model.helpers, 8, helper => tableRow(helper.name, count(helper.calls), ...[helper.before, helper.after, helper.before + helper.after].map(formatTime)), ['Helper', 'Calls', 'Before', 'After', 'Total']);
  showList('tests', model.tests.filter(matches), 100, test => tableRow(
    element('span', '', test.path, element('span', 'note', ' ', test.skipReason || '')), element('span', test.outcome, test.outcome), formatTime(test.took)), ['Test', 'Outcome', 'Time']);
  drawTimeline(matches);
}

function showTotals() {
  const total = outcome => model.tests.filter(test => test.outcome === outcome).length;
  const verdict = total('failed') ? 'failed' : model.problems.length ? 'incomplete' : 'passed';
  byId('verdict').textContent = byId('verdict').className = verdict;
  document.title = `Ensuite report: ${verdict}`;
  for (const outcome of ['failed', 'flaky', 'passed', 'skipped']) {
    const number = total(outcome);
    if (number || outcome !== 'flaky') byId('totals').append(element('span', number ? outcome : '', `${count(number)} ${outcome}`), ' ');
  }
  const longest = formatTime(model.runs.reduce((most, run) => Math.max(most, run.length), 0));
  const time = model.runs.length > 1 ? `${model.runs.length} runs, the longest ${longest}` : longest;
  byId('totals').append(element('span', '', `${count(model.suites)} ${model.suites === 1 ? 'suite' : 'suites'} in ${time}`));
  if (model.runs.length) byId('totals').append(element('small', '', new Date(model.runs[0].origin / 1000).toLocaleString()));
  for (const problem of model.problems) byId('problems').append(element('li', '', problem));
}

const root = document.documentElement;
root.dataset.theme = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
byId('theme').onclick = () => {
  root.dataset.theme = root.dataset.theme === 'dark' ? 'light' : 'dark';
  drawTimeline();
};
byId('search').oninput = show;
addEventListener('keydown', event => {
  if (event.key === 'Escape') {
    byId('search').value = '';
    byId('search').blur();
    show();
  } else if (event.target === byId('search') || event.ctrlKey || event.metaKey || event.altKey) {
    return;
  } else if (event.key === '/') {
    event.preventDefault();
    byId('search').focus();
  } else if (event.key === 't') {
    byId('theme').click();
  } else if (event.key === 'j' || event.key === 'k') {
    const stops = [...byId('failures').querySelectorAll('summary, button:not([hidden])')];
    stops[Math.max(0, stops.indexOf(document.activeElement) + (event.key === 'j' ? 1 : -1))]?.focus();
  }
});
showTotals();
show();
