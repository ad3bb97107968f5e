package hdlgen

import (
	"fmt"
	"regexp"
	"strings"
)

const maxName = 100

// A naming is a language's rules for names.
type naming struct {
	identifier *regexp.Regexp
	rule       string // the identifier, in words
	reserved   func(name string) bool
	reservedIn string
}

var (
	verilogNaming = naming{
		regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`), "start with a letter or underscore, and use letters, digits and underscores",
		func(name string) bool { return verilogReserved[name] }, "Verilog or SystemVerilog",
	}
	vhdlNaming = naming{
		regexp.MustCompile(`^[A-Za-z](_?[A-Za-z0-9])*$`), "start with a letter, use letters, digits and single underscores, and do not end in an underscore",
		func(name string) bool { return vhdlReserved[strings.ToLower(name)] }, "VHDL or its libraries",
	}
)

// CheckName reports whether name can be a module, entity or port in the language.
func (l Language) CheckName(name string) error {
	switch b, err := l.backEnd(); {
	case err != nil:
		return err
	case len(name) > maxName:
		return fmt.Errorf("the name is %d characters long, past the limit of %d", len(name), maxName)
	case !b.names.identifier.MatchString(name):
		return fmt.Errorf("%q is not a %s identifier: %s", name, b.title, b.names.rule)
	case b.names.reserved(name):
		return fmt.Errorf("%q is a reserved word in %s; try %q", name, b.names.reservedIn, name+"_gen")
	}
	return nil
}

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// Many tools read every file as SystemVerilog, so its keywords are refused in Verilog too.
// The last line holds words that Icarus or Verilator add.
var verilogReserved = wordSet(`
accept_on alias always always_comb always_ff always_latch and assert assign assume automatic
before begin bind bins binsof bit break buf bufif0 bufif1 byte case casex casez cell chandle
checker class clocking cmos config const constraint context continue cover covergroup
coverpoint cross deassign default defparam design disable dist do edge else end endcase
endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface
endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable
endtask enum event eventually expect export extends extern final first_match for force foreach
forever fork forkjoin function generate genvar global highz0 highz1 if iff ifnone ignore_bins
illegal_bins implements implies import incdir include initial inout input inside instance int
integer interconnect interface intersect join join_any join_none large let liblist library
local localparam logic longint macromodule matches medium modport module nand negedge nettype
new nexttime nmos nor noshowcancelled not notif0 notif1 null or output package packed parameter
pmos posedge primitive priority program property protected pull0 pull1 pulldown pullup
pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real
realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1
s_always s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal
showcancelled signed small soft solve specify specparam static string strong strong0 strong1
struct super supply0 supply1 sync_accept_on sync_reject_on table tagged task this throughout
time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef
union unique unique0 unsigned until until_with untyped use uwire var vectored virtual void wait
wait_order wand weak weak0 weak1 while wildcard wire with within wor xnor xor
bool wone wreal mailbox process semaphore std`)

// The last two lines hold the library names that emitted VHDL uses, which an entity would hide.
var vhdlReserved = wordSet(`
abs access after alias all and architecture array assert assume assume_guarantee attribute
begin block body buffer bus case component configuration constant context cover default
disconnect downto else elsif end entity exit fairness file for force function generate generic
group guarded if impure in inertial inherit inout is label library linkage literal loop map mod
nand new next nor not null of on open or others out package parameter port postponed procedure
process property protected pure range record register reject release rem report restrict
restrict_guarantee return rol ror select sequence severity shared signal sla sll sra srl strong
subtype then to transport type unaffected units until use variable vmode vprop vunit wait when
while with xnor xor
ieee std work std_logic std_logic_vector std_logic_1164 numeric_std rising_edge unsigned resize
to_integer rtl string`)
