package testbench

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/internal/setting"
	"github.com/lfsrsim/lfsrsim/internal/suggest"
	"github.com/lfsrsim/lfsrsim/internal/textfile"
)

// A Module is a Verilog module or VHDL entity that someone else wrote.
type Module struct {
	Name     string
	Language hdlgen.Language
	Ports    []ModulePort
	files    []moduleFile
}

// A ModulePort is a port as its module declares it.
type ModulePort struct {
	Name     string
	Output   bool
	Width    int    // 0 if it depends on a parameter
	vhdlType string // in lower case
}

type moduleFile struct {
	path string // absolute
	text []byte // in UTF-8 or ASCII, with no byte-order mark
}

// ReadModule finds the module named top, and its ports, in files of one language. Top may
// be "" if they hold only one.
func ReadModule(top string, paths ...string) (*Module, error) {
	if len(paths) == 0 {
		return nil, errors.New("no HDL file was given")
	}
	m, found := &Module{}, map[string][]ModulePort{}
	for i, path := range paths {
		language, err := languageOf(path)
		if err != nil {
			return nil, err
		}
		if i > 0 && (language == hdlgen.VHDL) != (m.Language == hdlgen.VHDL) {
			return nil, errors.New("the files mix Verilog and VHDL, which no free simulator runs together; give one language")
		}
		m.Language = max(m.Language, language)
		file, err := readModuleFile(path)
		if err != nil {
			return nil, err
		}
		m.files = append(m.files, file)
		if language == hdlgen.VHDL {
			maps.Copy(found, scanVHDL(string(file.text)))
		} else {
			maps.Copy(found, scanVerilog(string(file.text)))
		}
	}
	names := slices.Sorted(maps.Keys(found))
	if m.Name = m.fold(top); top == "" && len(names) == 1 {
		m.Name = names[0]
	}
	var ok bool
	switch m.Ports, ok = found[m.Name]; {
	case len(names) == 0:
		return nil, fmt.Errorf("%s holds no module or entity", strings.Join(paths, ", "))
	case !ok && top == "":
		return nil, setting.Errorf("there are several modules: choose %s with {top}", suggest.List(names, "or"))
	case !ok:
		return nil, setting.Errorf("there is no module %q; {top} can be %s", top, suggest.List(names, "or"))
	}
	return m, nil
}

// fold returns a name as the module stores it: VHDL ignores case.
func (m *Module) fold(name string) string {
	if m.Language == hdlgen.VHDL {
		return strings.ToLower(name)
	}
	return name
}

// Port returns the port with this name.
func (m *Module) Port(name string) (ModulePort, bool) {
	i := slices.IndexFunc(m.Ports, func(p ModulePort) bool { return p.Name == m.fold(name) })
	if i < 0 {
		return ModulePort{}, false
	}
	return m.Ports[i], true
}

func (m *Module) portList() string {
	var names []string
	for _, p := range m.Ports {
		names = append(names, p.Name)
	}
	return suggest.List(names, "and")
}

func languageOf(path string) (hdlgen.Language, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".v":
		return hdlgen.Verilog, nil
	case ".sv":
		return hdlgen.SystemVerilog, nil
	case ".vhd", ".vhdl":
		return hdlgen.VHDL, nil
	}
	return 0, fmt.Errorf("cannot tell the language of %s; name it .v, .sv, .vhd or .vhdl", path)
}

func readModuleFile(path string) (moduleFile, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return moduleFile{}, err
	}
	path, err = filepath.Abs(path)
	return moduleFile{path, text}, err
}
