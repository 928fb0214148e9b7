package tui

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"mdptui/tui/internal/keyline"
	"mdptui/tui/internal/scene"
)

var monkeys = flag.Uint64("monkeys", 2, "how many seeds of random keys, clicks and resizes to try")

func TestEveryViewFitsEveryWindow(t *testing.T) {
	sandbox(t)
	for _, ascii := range []bool{false, true} {
		u := newUser(t, ascii)
		for i := range u.pages {
			u.press(strconv.Itoa(i+1), " ")
			u.settle()
			u.press("p", " ")
			for _, view := range scene.Views() {
				u.command("view " + view.Name)
				for _, size := range [][2]int{{minWidth, minHeight}, {80, 24}, {200, 55}} {
					u.resize(size[0], size[1])
					u.sees("[" + view.Name + "]")
					u.press("right")
				}
				u.press("f")
			}
		}
	}
}

func TestATooSmallWindowSaysSoAndLosesNothing(t *testing.T) {
	u := begin(t)
	u.press("e", "12")
	for _, size := range [][2]int{{1, 1}, {10, 3}, {59, 24}, {80, 17}} {
		u.resize(size[0], size[1])
		u.screen()
	}
	u.sees("too small")
	u.resize(80, 24)
	u.sees("horizon 12")
}

func TestRandomKeysClicksAndResizesNeverPanic(t *testing.T) {
	sandbox(t)
	keys := strings.Fields("\x1b[2J " + `1 2 3 4 5 6 e e s a l U N n n D v v V f [ ] p r + - - o m A
		b B E u R : F W O S x ? w y z Z < > g 0 . , ; = ( é 年 enter enter enter esc esc esc esc
		tab shift+tab up up down down left right ctrl+u ctrl+l backspace pgup pgdown home iterate mesh`)
	buttons := []tea.MouseButton{
		tea.MouseButtonLeft, tea.MouseButtonLeft, tea.MouseButtonNone, tea.MouseButtonWheelUp,
		tea.MouseButtonWheelDown,
	}
	for seed := range *monkeys {
		u, random := newUser(t, seed%2 == 1), rand.New(rand.NewPCG(seed, 1983))
		for range 1200 {
			switch draw := random.IntN(30); {
			case draw == 0:
				u.resize(1+random.IntN(210), 1+random.IntN(65))
			case draw == 1:
				u.resize(80, 24)
			case draw < 8:
				u.mouse(buttons[random.IntN(len(buttons))], random.IntN(u.width), random.IntN(u.height))
			default:
				u.press(keys[random.IntN(len(keys))])
			}
			for len(u.messages) > 0 {
				u.send(<-u.messages)
			}
		}
		u.stop()
	}
}

func TestAWorkbenchAtRestStartsNothing(t *testing.T) {
	u := begin(t)
	u.settle()
	for _, msg := range []tea.Msg{nil, tickMsg{}, tea.MouseMsg{X: 50, Y: 5, Action: tea.MouseActionMotion}} {
		if _, command := u.Update(msg); command != nil {
			t.Errorf("%T started a command", msg)
		}
	}
}

// BenchmarkKeyToFrame times a key's update and frame in a large window, while a solver
// has every core.
func BenchmarkKeyToFrame(b *testing.B) {
	for name, keys := range map[string][]string{
		"field": {"down"}, "cursor": {"right", "left"}, "zoom": {"z", "Z"}, "menu": {"?", "esc"},
		"full": {"f"},
	} {
		b.Run(name, func(b *testing.B) {
			u := begin(b)
			u.resize(200, 55)
			u.press("s")
			u.settle()
			u.press("3")
			u.command("mesh 200; iterate 100000")
			u.press("1")
			for i := 0; b.Loop(); i++ {
				u.send(keyline.Press(keys[i%len(keys)]))
				_ = u.View()
			}
		})
	}
}

// BenchmarkKeyToFrameInALongTable times moving through a table of 40,000 rows.
func BenchmarkKeyToFrameInALongTable(b *testing.B) {
	const states = 40_000
	var file strings.Builder
	file.WriteString("problem = 'discrete'\ndiscount_factor = 0.9\n")
	for i := range states {
		fmt.Fprintf(&file, "[[action]]\nstate = 's%d'\nname = 'go'\ncost = %d\n", i, i%7)
		fmt.Fprintf(&file, "next = { s0 = 0.5, s%d = 0.5 }\n", 1+i%(states-1))
	}
	u := begin(b)
	u.resize(200, 55)
	u.writeFile("long.toml", file.String())
	u.command("open long.toml")
	u.press("s", "up")
	u.sees("row 40000 of 40000")
	for b.Loop() {
		u.send(keyline.Press("up"))
		_ = u.View()
	}
}
