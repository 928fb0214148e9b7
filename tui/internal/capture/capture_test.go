//go:build unix

package main

import (
	"bytes"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/charmbracelet/x/vt"
)

func TestAProgramIsDrivenAndItsScreenSaved(t *testing.T) {
	folder := t.TempDir()
	script := filepath.Join(folder, "greet")
	const greet = `echo name?; read name; echo "<$name>"; read end`
	if err := os.WriteFile(script, []byte(greet), 0o600); err != nil {
		t.Fatal(err)
	}
	shot := filepath.Join(folder, "screen.svg")
	o := options{binary: "/bin/sh", arguments: script, size: "20x4", background: "dark"}
	if err := run(o, []string{"type:pump", "enter", "wait:<pump>", "shot:" + shot}); err != nil {
		t.Fatal(err)
	}
	if svg, _ := os.ReadFile(shot); !strings.Contains(string(svg), "&lt;pump&gt;") {
		t.Errorf("the picture is\n%s", svg)
	}
}

func TestBrailleIsDrawnDotByDotInItsColour(t *testing.T) {
	screen := vt.NewEmulator(2, 1)
	const twoRedCorners = "\x1b[38;5;196m⢁"
	if _, err := screen.WriteString(twoRedCorners); err != nil {
		t.Fatal(err)
	}
	data, err := schemes["light"].pictureOf(screen).png("")
	if err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	red, white := rgb(0xff0000), rgb(0xffffff)
	corners := map[[2]int]color.RGBA{{2, 2}: red, {6, 15}: red, {6, 2}: white, {2, 15}: white}
	for at, want := range corners {
		if got := color.RGBAModel.Convert(picture.At(padding+at[0], padding+at[1])); got != want {
			t.Errorf("the pixel at %v is %v, want %v", at, got, want)
		}
	}
}

func TestStepsBecomeWhatATerminalSends(t *testing.T) {
	for step, want := range map[string]string{
		":": ":", "é": "é", "ctrl+c": "\x03", "shift+left": "\x1b[1;2D",
		"wheel-up:9,0": "\x1b[<64;10;1M", "jump": "", "click:here": "",
	} {
		if got, err := inputOf(step); got != want || (err == nil) != (want != "") {
			t.Errorf("%s: got %q, %v", step, got, err)
		}
	}
}
