package testbench

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

// Text can mean one thing to a simulator and another to a synthesis tool, on purpose.
var (
	pragma        = regexp.MustCompile(`(?i)translate[_ ]o(ff|n)|synthesis[_ ]o(ff|n)\b|(full|parallel)_case`)
	synthesisTest = regexp.MustCompile("`(ifn?def|elsif)\\s+SYNTHESIS\\b")
	toolTest      = regexp.MustCompile("`(?:ifn?def|elsif)\\s+(YOSYS|(?i:verilator\\w*)|__ICARUS__)\\b")
	include       = regexp.MustCompile("(?m)^[ \\t]*`include\\s*(?:\"([^\"]*)\")?")
	message       = regexp.MustCompile(`\$(display|write|info|warning|error|fatal|finish|stop)\b("(\\.|[^"\\])*"|[^;"])*;`)
)

// hiddenCode reports whether the module has such text, and why both its meanings cannot be read.
func (m *Module) hiddenCode() (found bool, doubt string) {
	files := slices.Clone(m.files)
	for i := 0; i < len(files); i++ {
		name, text := filepath.Base(files[i].path), files[i].text
		if macro := toolTest.FindSubmatch(text); macro != nil {
			return true, name + " tests the macro " + string(macro[1]) + ", so each tool may see a different design"
		} else if i >= len(m.files) && pragma.Match(text) {
			return true, "the included file " + name + " has code that is hidden from synthesis"
		}
		found = found || pragma.Match(text) || synthesisTest.Match(text)
		for _, match := range include.FindAllSubmatch(text, -1) {
			more := includedFiles(string(match[1]), files)
			if more == nil {
				return true, name + " includes a file that cannot be searched for code that is hidden from synthesis"
			}
			for _, f := range more {
				if !slices.ContainsFunc(files, func(seen moduleFile) bool { return seen.path == f.path }) {
					files = append(files, f)
				}
			}
		}
	}
	return found, ""
}

// includedFiles returns every file that a name may stand for.
func includedFiles(name string, beside []moduleFile) (found []moduleFile) {
	for _, f := range beside {
		path := name
		if !filepath.IsAbs(name) {
			path = filepath.Join(filepath.Dir(f.path), name)
		}
		if text, err := os.ReadFile(path); err == nil {
			found = append(found, moduleFile{path, text})
		}
	}
	return found
}

// unhidden returns the module without its pragmas, and without the messages that they often guard.
func (m *Module) unhidden() *Module {
	plain := *m
	plain.files = nil
	for _, f := range m.files {
		text := pragma.ReplaceAll(f.text, []byte("ignored"))
		plain.files = append(plain.files, moduleFile{f.path, message.ReplaceAll(text, []byte("begin end"))})
	}
	return &plain
}
