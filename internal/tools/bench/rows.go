package main

import "slices"

// rows is the whole table, in the order of docs/performance.md.
func rows() []row {
	return slices.Concat(
		engineRows(),
		bulkRows(),
		mathsRows(),
		batteryRows(),
		captureRows(),
	)
}
