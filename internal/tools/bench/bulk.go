package main

import (
	"fmt"
	"time"

	"github.com/lfsrsim/lfsrsim/software"
)

// bulkFill times Generator.Fill, which runs on one core, beside the same loop in peers/bulk.cpp.
// The sides take turns in short runs, so that a busy moment cannot fall on only one.
func bulkFill(work, name string, f software.Family, peerName string, target float64) row {
	return row{work + " in bulk, a word", peerName, target, func(l *lab) figures {
		const fills, size, turns = 256, 4096, 30
		l.sh("[ -x bulk ] || g++ -O3 -march=native -o bulk bulk.cpp -lgsl -lgslcblas")
		words, ours, peer := make([]uint64, size), time.Hour, time.Hour
		for range turns {
			g, start := check(software.New(f, 12345)), time.Now()
			for range fills {
				g.Fill(words)
			}
			ours = min(ours, time.Since(start))
			var sum uint64
			for _, word := range words {
				sum = 3*sum + word
			}
			var took time.Duration
			var peerSum string
			check(fmt.Sscan(l.sh("./bulk %s %d %d", name, fills, size), &took, &peerSum))
			requireEqual(work, fmt.Sprintf("%016x", sum), peerSum)
			peer = min(peer, took)
		}
		return perUnit(ours, fills*size, peer, fills*size)
	}}
}

// bulkText times the whole of gen beside a C++ program that prints the same text.
func bulkText(name, format string) row {
	work := fmt.Sprintf("gen %s --format %s", name, format)
	return row{"`" + work + "`, a word", "libstdc++ and printf", 10, func(l *lab) figures {
		const ours, peer = 1e8, 3e6
		l.sh("[ -x text ] || g++ -O3 -march=native -o text text.cpp")
		gen, text := "lfsrsim "+work+" --seed 12345 -n %d", "./text "+name+" "+format+" %d"
		requireEqual(work, l.sh(gen+" | cksum", int(peer)), l.sh(text+" | cksum", int(peer)))
		oursTook, _ := l.time(gen+" >/dev/null", int(ours))
		peerTook, _ := l.time(text+" >/dev/null", int(peer))
		return perUnit(oursTook, ours, peerTook, peer)
	}}
}

func bulkRows() []row {
	return []row{
		bulkFill("MT19937", "mt19937", software.MT19937(), "libstdc++", 3),
		bulkFill("MRG32k3a", "mrg32k3a", software.MRG32k3a(), "C with 64-bit integers", 3),
		bulkFill("taus88", "taus88", software.Taus88(), "GSL", 4),
		bulkFill("lfsr113", "lfsr113", software.LFSR113(), "GSL", 4),
		bulkText("mt19937", "hex"),
		bulkText("mt19937", "dec"),
		bulkText("mt19937-64", "dec"),
	}
}
