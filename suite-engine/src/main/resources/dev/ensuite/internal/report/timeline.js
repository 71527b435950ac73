// A canvas, since a run may have too many scopes for elements. Each run has a band of lanes.
function createTimeline(canvas, caption, runs) {
  const AXIS = 20;
  const HINT = 'Point at a bar for its times. Click to zoom in, and Shift-click to zoom out.';
  const lanes = [];
  for (const run of runs) {
    // Starts, then suites, groups and tests. Within each, a bar takes the first lane that is free.
    const kinds = [[], [], [], []];
    for (const scope of [...run.starts, ...run.scopes].filter(each => each.took > 0).sort((a, b) => a.times[0] - b.times[0])) {
      const kind = kinds[scope.isStart ? 0 : scope.depth === 0 ? 1 : scope.isGroup ? 2 : 3];
      const free = kind.find(lane => lane[lane.length - 1].times[3] <= scope.times[0]);
      if (free) free.push(scope); else kind.push([scope]);
    }
    if (lanes.length) lanes.push([]);
    for (const lane of kinds.flat()) lanes.push(lane);
  }
  const row = Math.min(16, 8000 / Math.max(1, lanes.length));
  const whole = runs.reduce((most, run) => Math.max(most, run.length), 1);
  let from = 0;
  let span = whole;
  let isMatch = () => true;

  function draw() {
    const width = canvas.clientWidth;
    const height = AXIS + lanes.length * row + 4;
    const style = getComputedStyle(canvas);
    const color = Object.fromEntries(['start', 'setup', 'body', 'teardown', 'bad', 'group', 'faint', 'line', 'text'].map(name => [name, style.getPropertyValue('--' + name)]));
    canvas.style.height = height + 'px';
    canvas.width = width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    const pen = canvas.getContext('2d');
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = '11px system-ui, sans-serif';
    const xOf = time => Math.max(-1, Math.min(width + 1, (time - from) / span * width));
    const unit = 10 ** Math.floor(Math.log10(span / 5));
    const step = [1, 2, 5, 10].map(n => n * unit).find(n => span / n <= width / 100) || 10 * unit;
    for (let time = Math.ceil(from / step) * step; time < from + span; time += step) {
      pen.fillStyle = color.line;
      pen.fillRect(xOf(time), 0, 1, height);
      pen.fillStyle = color.faint;
      pen.fillText((time / 1e6).toFixed(Math.max(0, Math.ceil(Math.log10(1e6 / step)))) + ' s', xOf(time) + 4, 13);
    }
    lanes.forEach((lane, index) => {
      const y = AXIS + index * row;
      const bar = (start, end, fill) => {
        pen.fillStyle = fill;
        pen.fillRect(start, y, end - start, row * 0.88);
      };
      let painted = -2;
      for (const scope of lane) {
        const [start, bodyStart, bodyEnd, end] = scope.times.map(xOf);
        const matches = isMatch(scope);
        if (end < 0 || start > width || (end < painted && !scope.failures)) continue;
        pen.globalAlpha = matches ? 1 : 0.15;
        const last = Math.max(end - (end - start > 4 ? 1 : 0), start + 1);
        const isGroup = scope.isGroup || scope.depth === 0;
        bar(start, last, scope.isStart ? color.start : scope.failures ? color.bad : isGroup ? color.group : color.body);
        if (!scope.isStart && (!scope.failures || end - start > 3)) {
          bar(start, Math.min(bodyStart, last), color.setup);
          bar(Math.min(bodyEnd, last), last, color.teardown);
        }
        if (matches) painted = last;
        const labelStart = scope.isStart ? start : bodyStart;
        if (row === 16 && bodyEnd - labelStart > 36) {
          pen.save();
          pen.beginPath();
          pen.rect(labelStart, y, bodyEnd - labelStart - 2, row);
          pen.clip();
          pen.fillStyle = isGroup && !scope.failures ? color.text : '#fff';
          pen.fillText((scope.isStart ? scope.path : scope.name).slice(0, 200), labelStart + 3, y + 11);
          pen.restore();
        }
      }
    });
  }

  function view(zoom, at, move = 0) {
    const next = Math.max(Math.min(100, whole), Math.min(whole, span / zoom));
    from = Math.max(0, Math.min(whole - next, from + (span - next) * at + span * move));
    span = next;
    draw();
  }

  canvas.onclick = event => view(event.shiftKey ? 1 / 3 : 3, event.offsetX / canvas.clientWidth);
  canvas.onkeydown = event => {
    const keys = {'+': [2, 0.5], '=': [2, 0.5], '-': [0.5, 0.5], '0': [0, 0], ArrowLeft: [1, 0, -0.2], ArrowRight: [1, 0, 0.2]};
    if (Object.hasOwn(keys, event.key) && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      view(...keys[event.key]);
    }
  };
  canvas.onmousemove = event => {
    const pixel = span / canvas.clientWidth;
    const time = from + event.offsetX * pixel;
    const scope = (lanes[Math.floor((event.offsetY - AXIS) / row)] || []).find(each => each.times[0] <= time && time <= each.times[3] + pixel);
    const part = index => formatTime(scope.times[index + 1] - scope.times[index]);
    caption.textContent = scope?.isStart ? `${scope.path}: ${formatTime(scope.took)}${scope.reason ? '; ' + scope.reason : ''}` : scope ? `${scope.path}: set-up ${part(0)}, body ${part(1)}, teardown ${part(2)}` : HINT;
  };
  caption.textContent = HINT;
  addEventListener('resize', draw);
  return filter => {
    isMatch = filter || isMatch;
    draw();
  };
}

