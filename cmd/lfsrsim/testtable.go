package main

import (
	"fmt"
	"strings"

	"github.com/lfsrsim/lfsrsim/verify/battery"
	"github.com/lfsrsim/lfsrsim/verify/report"
)

func (c *console) printBatteryJSON(entries []report.Entry) error {
	var out struct {
		Results []battery.Result `json:"results"`
		Designs []battery.Report `json:"designs"`
	}
	for _, e := range entries {
		summary := *e.Report
		out.Results, summary.Results = append(out.Results, e.Results...), nil
		out.Designs = append(out.Designs, summary)
	}
	return writeJSON(c.out, out)
}

// printBattery prints the statistics of one subject, or the verdicts of several side by side.
func (c *console) printBattery(entries []report.Entry, details bool) {
	for _, e := range entries {
		if len(entries) == 1 || details {
			c.printStatistics(e.Report, details)
		}
	}
	if len(entries) > 1 {
		c.printVerdicts(entries)
	}
	for _, e := range entries {
		c.printf("%s: %s. %s.\n", e.Design, e.Verdict, e.Summary)
		for _, cause := range e.Causes {
			c.paragraph("  ", cause)
		}
		for _, note := range e.Notes {
			c.paragraph("  ", "Note: "+note+".")
		}
	}
}

func (c *console) printVerdicts(entries []report.Entry) {
	rows := [][]string{{"suite", "test"}}
	for _, e := range entries {
		rows[0] = append(rows[0], e.Design)
		for i, g := range e.Groups() {
			if i+1 == len(rows) {
				rows = append(rows, []string{string(g.Suite), g.Test})
			}
			rows[i+1] = append(rows[i+1], fmt.Sprintf("%-4s %s", g.Verdict, g.Worst.PText()))
		}
	}
	c.table("", rows)
	c.println("Each cell has the test's most extreme p-value; --details prints every statistic.\n")
}

func (c *console) printStatistics(r *battery.Report, all bool) {
	figure := func(x *float64) string {
		if x == nil {
			return ""
		}
		return fmt.Sprintf("%.6g", *x)
	}
	rows := [][]string{{r.Design, "statistic", "p", "verdict", "critical", fmt.Sprint("at ", r.Alpha), ""}}
	for _, g := range r.Groups() {
		shown := g.Notable()
		if all {
			shown = g.Results
		}
		name := g.Test
		if !g.Suite.Default() {
			name = string(g.Suite) + " " + name
		}
		for _, result := range shown {
			decision := ""
			if result.Reject != nil {
				decision = map[bool]string{true: "reject", false: "accept"}[*result.Reject]
			}
			rows = append(rows, []string{
				strings.TrimSuffix(name+", "+result.Label, ", "), figure(result.Statistic), result.PText(),
				string(result.Verdict), figure(result.Critical), decision, result.Detail,
			})
		}
		if hidden := len(g.Results) - len(shown); hidden > 0 {
			rows = append(rows, []string{fmt.Sprintf("  and %d more, which --details prints", hidden)})
		}
	}
	c.table("", rows)
	c.println("")
}
