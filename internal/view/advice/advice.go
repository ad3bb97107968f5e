// Package advice words a library's error for someone at the command line.
package advice

import "github.com/lfsrsim/lfsrsim/internal/setting"

// For returns an error's message, with the options that it names as flags.
func For(err error) string {
	return setting.Spell(err, func(name string) string {
		if name == "number" {
			return "-n"
		}
		return "--" + name
	})
}
