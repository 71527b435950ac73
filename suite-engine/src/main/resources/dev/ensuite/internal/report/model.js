// Turns the files into flat lists. Times are microseconds from the first start in a scope's run.
function buildModel(data) {
  const runs = new Map();
  const helpers = new Map();
  const latest = [];
  const failures = [];
  const startOf = attempt => Date.parse(attempt.start) * 1000 + Number((attempt.start.match(/\.\d{3}(\d{3})/) || [0, 0])[1]);

  for (const file of data.files) {
    for (const attempt of file.attempts) {
      if (!runs.has(attempt.run)) runs.set(attempt.run, {origin: Infinity, length: 0, scopes: [], starts: [], ended: false});
      const run = runs.get(attempt.run);
      run.origin = Math.min(run.origin, startOf(attempt));
      run.ended ||= !file.suite;
      for (const hook of attempt.hooks) {
        if (!helpers.has(hook.helper)) helpers.set(hook.helper, {name: hook.helper, calls: 0, before: 0, after: 0});
        const helper = helpers.get(hook.helper);
        helper.calls += hook.calls;
        helper[hook.hook.startsWith('before') ? 'before' : 'after'] += hook.micros;
      }
    }
  }

  for (const file of data.files) {
    const byKey = new Map();
    for (const attempt of file.attempts) {
      const run = runs.get(attempt.run);
      const shift = startOf(attempt) - run.origin;
      for (const start of attempt.starts || []) {
        const [from, to] = [start.from + shift, start.to + shift];
        run.starts.push({...start, path: `${start.kind} ${start.name}`.trim(), isStart: true, times: [from, to, to, to], took: to - from});
      }
      for (const scope of attempt.scopes) {
        const above = scope.above = attempt.scopes[scope.parent];
        if (above) above.isGroup = true;
        scope.depth = above ? above.depth + 1 : 0;
        scope.key = above ? above.key + '\0' + scope.name : file.suite;
        scope.path = above ? above.path + ' / ' + scope.name : file.suite ? scope.name : 'The run';
        scope.times = scope.times.map(time => time + shift);
        scope.took = scope.times[3] - scope.times[0];
        scope.outcome = scope.flaky ? 'flaky' : scope.outcome.toLowerCase();
        scope.run = run;
        run.length = Math.max(run.length, scope.times[3]);
        if (file.suite) run.scopes.push(scope);
        if (scope.failures || scope.earlierFailures) failures.push(scope);
        // Only a pass in the same run's rerun takes a failure back.
        const earlier = byKey.get(scope.key);
        if (earlier && earlier.failures && ['passed', 'flaky'].includes(scope.outcome) && earlier.run === run) {
          scope.outcome = 'flaky';
        } else if (earlier && (scope.outcome === 'skipped' || (earlier.failures && !scope.failures) || (earlier.outcome === 'flaky' && !scope.failures))) {
          continue;
        }
        byKey.set(scope.key, scope);
      }
      for (const scope of attempt.scopes) scope.results = byKey;
    }
    // As in the build's totals, a suite or group counts only for a failure of its own.
    for (const scope of byKey.values()) {
      if (scope.failures || (scope.outcome === 'flaky' && (scope.earlierFailures || !scope.flaky)) || (scope.depth > 0 && !scope.isGroup)) latest.push(scope);
    }
  }

  for (const scope of failures) scope.isFlaky = scope.results.get(scope.key).outcome === 'flaky';
  failures.sort((a, b) => a.isFlaky - b.isFlaky);
  const problems = [...data.problems];
  const open = [...runs.values()].filter(run => !run.ended).length;
  if (open) problems.push(`${open} of ${runs.size} runs did not end. Suites that were still running or waiting are missing.`);
  if (!latest.length) problems.push('There is no test in this report.');
  return {
    problems,
    failures,
    tests: latest,
    suites: data.files.filter(file => file.suite).length,
    runs: [...runs.values()].sort((a, b) => a.origin - b.origin),
    starts: [...runs.values()].flatMap(run => run.starts).sort((a, b) => b.took - a.took),
    helpers: [...helpers.values()].sort((a, b) => b.before + b.after - a.before - a.after),
  };
}

function formatTime(micros) {
  if (micros >= 60e6) return `${Math.floor(micros / 60e6)} min ${Math.floor(micros % 60e6 / 1e6)} s`;
  if (micros >= 1e6) return `${(micros / 1e6).toFixed(2)} s`;
  return `${(micros / 1e3).toFixed(micros < 1e4 ? 1 : 0)} ms`;
}

