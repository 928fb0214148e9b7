package terminal

// Ink is a purpose for which text is styled.
type Ink uint8

// The inks. Where there is no colour, a mark or a word carries the meaning.
const (
	Plain    Ink = iota
	Quiet        // labels and hints
	Faint        // borders and guides
	Strong       // what matters most
	Heading      // the title of what has the focus
	Selected     // a selection, in reverse video
	Accent       // keys, and the first curve
	Second       // the second curve, and the mesh
	Third
	Fourth
	Fifth
	Good
	Warn
	Bad

	edge   // of a band
	shade  // inside a band
	faded1 // earlier iterates, the latest first
	faded2
	faded3
	inks
)

// tones are a region's colours on a map, from the darkest, which is for the highest control.
// The middle one is for a region without a control.
type tones []string

// palette holds colours by their codes among a terminal's 256. An empty code is the default.
type palette struct {
	inks [inks]string
	// tint is the background inside a band. It is empty unless the terminal's own is known.
	tint string
	// regions colour a map. Without them it is drawn in patterns.
	regions []tones
}

// mapTones returns the colours of a map. The first is neutral.
// The rest stand out on any background, and neighbours differ for colour-blind readers too.
func mapTones(neutral string) []tones {
	return []tones{
		{neutral},
		{"18", "25", "26", "32", "39", "75", "117"},
		{"52", "94", "130", "173", "215", "222", "223"},
		{"22", "23", "29", "36", "43", "79", "122"},
		{"54", "97", "134", "177", "183"},
		{"100", "142", "185", "228", "230"},
		{"88", "124", "167", "210", "217"},
		{"59", "66", "109", "152", "195"},
	}
}

var (
	// onEither is readable on a background that is not known.
	onEither = palette{regions: mapTones("243"), inks: [inks]string{
		Quiet: "244", Faint: "243", Heading: "32", Selected: "32",
		Accent: "32", Second: "166", Third: "134", Fourth: "36", Fifth: "168",
		Good: "35", Warn: "172", Bad: "197",
		edge: "67", shade: "67", faded1: "244", faded2: "244", faded3: "244",
	}}
	onDark = palette{regions: mapTones("238"), tint: "236", inks: [inks]string{
		Quiet: "247", Faint: "240", Heading: "75", Selected: "75",
		Accent: "75", Second: "215", Third: "183", Fourth: "79", Fifth: "211",
		Good: "114", Warn: "221", Bad: "210",
		edge: "67", faded1: "247", faded2: "243", faded3: "240",
	}}
	onLight = palette{regions: mapTones("253"), tint: "255", inks: [inks]string{
		Quiet: "241", Faint: "248", Heading: "25", Selected: "25",
		Accent: "25", Second: "166", Third: "90", Fourth: "29", Fifth: "162",
		Good: "22", Warn: "130", Bad: "160",
		edge: "74", faded1: "242", faded2: "246", faded3: "250",
	}}
	sixteen = palette{inks: [inks]string{
		Heading: "6", Accent: "6", Second: "5", Third: "2", Fourth: "3", Fifth: "1",
		Good: "2", Warn: "3", Bad: "1",
	}}
	sixteenOnLight = palette{inks: [inks]string{
		Heading: "4", Accent: "4", Second: "5", Third: "2", Fourth: "6", Fifth: "1",
		Good: "2", Warn: "5", Bad: "1",
	}}
)

// foreground and background return the escape that sets a colour by its code.
func foreground(colour string) string { return "\x1b[38;5;" + colour + "m" }
func background(colour string) string { return "\x1b[48;5;" + colour + "m" }
