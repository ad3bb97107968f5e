package model

import (
	"embed"
	"fmt"
	"strings"
	"sync"
	"text/template"

	"github.com/lfsrsim/lfsrsim/internal/tool"
)

// A Language is one that models are printed in.
type Language string

// The languages.
const (
	C      Language = "c"
	Python Language = "python"
)

// Languages returns them all.
func Languages() []Language { return []Language{C, Python} }

// Title returns the language's name, for people.
func (l Language) Title() string { return backEnds[l].title }

// Extension returns the end of a model's file name, with its dot.
func (l Language) Extension() string { return backEnds[l].extension }

// A backEnd is all that sets one language apart, beside its templates.
type backEnd struct {
	title, extension, comment string
	templates                 func() *template.Template
	frame                     func(guard, body string) string

	// helpers are templates that a file has only if it calls them, by this prefix and their name.
	helpers      []string
	helperPrefix string

	tool     tool.Tool
	driver   string     // the file of a program that calls the model
	commands [][]string // that build it and run it
	probe    string     // a driver that does nothing, and so fails only if the tool is unusable
}

var backEnds = map[Language]backEnd{
	C: {
		title: "C", extension: ".h", comment: "//", templates: templatesFor(".h"),
		frame: func(guard, body string) string {
			return fmt.Sprintf("#ifndef %s\n#define %[1]s\n\n#include <stdbool.h>\n#include <stddef.h>\n#include <stdint.h>\n\n%s\n\n#endif\n", guard, body)
		},
		helpers: []string{"copy", "equal", "parity", "splitmix64"}, helperPrefix: "model_",
		tool: tool.GCC, driver: "driver.c", probe: "#include <stdio.h>\nint main(void) { return 0; }\n",
		commands: [][]string{{"gcc", "-std=c99", "-O1", "-o", "driver.exe", "driver.c"}, {"./driver.exe"}},
	},
	Python: {
		title: "Python", extension: ".py", comment: "#", templates: templatesFor(".py"),
		frame:   func(_, body string) string { return body + "\n" },
		helpers: []string{"parity", "splitmix64", "require_word"}, helperPrefix: "_",
		tool: tool.Python, driver: "driver.py", probe: "import runpy\n",
		commands: [][]string{{"python3", "-B", "driver.py"}},
	},
}

//go:embed templates
var files embed.FS

func templatesFor(extension string) func() *template.Template {
	return sync.OnceValue(func() *template.Template {
		return template.Must(template.New("").Funcs(template.FuncMap{
			"sub": func(a, b int) int { return a - b },
		}).ParseFS(files, "templates/*"+extension+".tmpl"))
	})
}

func render[T any](b backEnd, name string, data T) (string, error) {
	var text strings.Builder
	err := b.templates().ExecuteTemplate(&text, name, data)
	return strings.TrimSpace(strings.ReplaceAll(text.String(), "\r", "")), err // Git on Windows adds those
}

// helpersMark is the line of a template that stands for the helpers it calls.
const helpersMark = "@helpers\n"

func (b backEnd) body(f form) (string, error) {
	body, err := render(b, f.template()+b.extension+".tmpl", f)
	if err != nil {
		return "", err
	}
	var helpers strings.Builder
	for _, name := range b.helpers {
		if strings.Contains(body, b.helperPrefix+name+"(") {
			if err := b.templates().ExecuteTemplate(&helpers, name, nil); err != nil {
				return "", err
			}
		}
	}
	return strings.Replace(body, helpersMark, strings.ReplaceAll(helpers.String(), "\r", ""), 1), nil
}
