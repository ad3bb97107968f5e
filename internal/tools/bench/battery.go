package main

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lfsrsim/lfsrsim/verify/battery"
)

// failing follows a test command whose generator may fail a test, which is no fault of the run.
const failing = " || [ $? = 1 ]"

func classicAgainstSciPy(l *lab) figures {
	l.sh("lfsrsim gen mt19937 --format raw -n 1e6 >words")
	ours, output := l.timeAll("lfsrsim test mt19937 --json" + failing)
	var report struct{ Results []battery.Result }
	check(0, json.Unmarshal([]byte(output), &report))
	var statistics []string
	for _, r := range report.Results[:12] {
		if slices.Contains([]string{"", "D", "mean", "lag 1", "about 0.5"}, r.Label) {
			statistics = append(statistics, fmt.Sprintf("%.4g", *r.Statistic))
		}
	}
	var times []float64
	for range 3 {
		took, theirs, _ := strings.Cut(l.sh("/usr/bin/python3 classic.py words"), "\n")
		requireEqual("classic", strings.Join(statistics, " "), theirs)
		times = append(times, check(strconv.ParseFloat(took, 64)))
	}
	return figures{ours.Seconds(), slices.Min(times), seconds}
}

// quoted compares with a peer that Debian's main archive does not have, by its known time.
func quoted(work, peer string, known time.Duration, target float64, line string) row {
	return row{work, peer + " (quoted)", target, func(l *lab) figures {
		took, _ := l.timeAll("%s >/dev/null"+failing, line)
		return perUnit(took, 1, known, 1)
	}}
}

func batteryRows() []row {
	const streaming = "lfsrsim test lcg64 --test chi-square,moments,serial-correlation,von-neumann,runs-up-down,runs-above-below,single-cell,sampled-cells"
	return []row{
		{"Classic suite, all 12 tests, 10^6 values, all cores", "NumPy and SciPy, the first 7", 1, classicAgainstSciPy},
		quoted("NIST, ten sequences of 10^6 bits, all cores", "reference C suite", 16700*time.Millisecond, 20, "lfsrsim test mt19937 --suite nist --sequences 10"),
		quoted("SmallCrush on mt19937, all cores", "TestU01", 4800*time.Millisecond, 2, "lfsrsim test mt19937 --suite smallcrush"),
		{"Serial test, 2^30 points in 2^27 cells, peak memory", "bound", 1, func(l *lab) figures {
			return withinMB(l.peakMemory("lfsrsim test lcg64 --test serial --dimension 1 --cells 2^27 -n 2^30"), 1000)
		}},
		{"Streaming classic tests, a value, at 5 x 10^7", "itself at 5 x 10^6", 0.8, func(l *lab) figures {
			long, _ := l.timeAll(streaming + " -n 5e7")
			short, _ := l.timeAll(streaming + " -n 5e6")
			return perUnit(long, 5e7, short, 5e6)
		}},
		{"Streaming classic tests, peak memory at 5 x 10^7", "itself at 5 x 10^6", 0.8, func(l *lab) figures {
			return withinMB(l.peakMemory(streaming+" -n 5e7"), float64(l.peakMemory(streaming+" -n 5e6"))/1e6)
		}},
	}
}
