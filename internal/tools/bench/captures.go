package main

func captureRows() []row {
	const design = "prbs31 --width 32"
	const compare = "lfsrsim compare " + design + " capture --input-format raw"
	prepare := func(l *lab) {
		l.sh("[ -e capture ] || { lfsrsim gen %s --skip 1e9 -n 2.5e8 --format raw >capture; cp capture copy; }", design)
	}
	return []row{
		{"`compare`, 1 GB of raw binary", "`cmp` on two copies", 1.0 / 3, func(l *lab) figures {
			prepare(l)
			ours, _ := l.time(compare)
			peer, _ := l.time("cmp capture copy")
			return perUnit(ours, 1, peer, 1)
		}},
		{"`compare`, 1 GB of raw binary, peak memory", "bound", 1, func(l *lab) figures {
			prepare(l)
			return withinMB(l.peakMemory(compare), 100)
		}},
	}
}
