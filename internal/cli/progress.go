package cli

import (
	"context"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/charmbracelet/x/term"

	"mdptui/internal/num/parallel"
	"mdptui/internal/render/terminal"
)

const (
	noticeable = 250 * time.Millisecond
	redrawGap  = 200 * time.Millisecond
	barWidth   = 16
	// A terminal that gives a width under leastWidth has none set, and is taken to have usualWidth.
	leastWidth = 20
	usualWidth = 80
)

// progressBar is a line on standard error. A nil one, for where that is no terminal, does nothing.
type progressBar struct {
	*session
	meter    parallel.Meter
	mutex    sync.Mutex
	label    string
	drawn    bool
	finished bool
}

// showProgress draws the progress of the loops under the returned context, once they take long enough to notice.
func (s *session) showProgress(ctx context.Context, label string) (context.Context, *progressBar) {
	if !isTerminal(s.errOut) {
		return ctx, nil
	}
	bar := &progressBar{session: s, label: label}
	go func() {
		time.Sleep(noticeable)
		for bar.draw() {
			time.Sleep(redrawGap)
		}
	}()
	return parallel.WithMeter(ctx, &bar.meter), bar
}

func (b *progressBar) draw() (going bool) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.finished {
		return false
	}
	share, left := b.meter.Read()
	line := fmt.Sprintf("%s %3.0f%% ", terminal.Bar(share, barWidth), 100*share)
	if left > time.Second {
		line += left.Round(time.Second).String() + " left "
	}
	width, _, err := term.GetSize(b.errOut.(*os.File).Fd())
	if err != nil || width < leastWidth {
		width = usualWidth
	}
	_, _ = fmt.Fprint(b.errOut, "\r", terminal.Look{ASCII: b.plain()}.Cut(line+b.label, width-1), "\x1b[K")
	b.drawn = true
	return true
}

func (b *progressBar) say(label string) { b.between(func() { b.label = label }, false) }

// aside clears the line while something else is printed.
func (b *progressBar) aside(print func()) { b.between(print, b != nil && isTerminal(b.out)) }

func (b *progressBar) stop() {
	if b != nil {
		b.between(func() { b.finished = true }, true)
	}
}

// between acts between two drawings.
func (b *progressBar) between(act func(), erase bool) {
	if b != nil {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		if erase && b.drawn {
			_, _ = fmt.Fprint(b.errOut, "\r\x1b[K")
			b.drawn = false
		}
	}
	act()
}
