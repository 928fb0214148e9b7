package discrete

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"mdptui/internal/model"
	"mdptui/internal/model/law"
	"mdptui/internal/text"
)

const (
	// sumTolerance is how far an action's probabilities may miss 1, as thirds typed to six places do.
	sumTolerance = 1e-6
	// leastLost is the least share that discounting can take over an action and still show in a float64.
	leastLost = 1e-13
)

func build(v *model.Values) (model.Model, error) {
	rate, err := readDiscountRate(v)
	if err != nil {
		return nil, err
	}
	rows := v.Rows(actionTable)
	if len(rows) == 0 {
		return nil, model.Fault(actionTable.Key, errors.New("the model has no actions; add an [[action]] with state, name, cost and next"))
	}
	p := &problem{discountRate: rate, index: map[string]int{}, actions: make([]action, len(rows))}
	p.numberStates(rows)
	reader := actionReader{problem: p, timings: map[string]timing{}, named: map[[2]string]bool{}}
	for i, row := range rows {
		a := &p.actions[i]
		if err := reader.read(a, row.Cells); err != nil {
			return nil, actionTable.RowFault(i, row, err)
		}
		a.id = i
		p.choices[a.state] = append(p.choices[a.state], a)
	}
	if culprit, err := p.analyse(); err != nil {
		return nil, actionTable.RowFault(culprit, rows[culprit], err)
	}
	return p, nil
}

func readDiscountRate(v *model.Values) (float64, error) {
	switch {
	case v.Given(rateField) == v.Given(factorField):
		return 0, model.Fault(rateField.Key, errors.New("give either discount_rate or discount_factor, and only one of them"))
	case v.Given(factorField):
		return -math.Log(v.Number(factorField)), nil
	}
	return v.Number(rateField), nil
}

// numberStates numbers the states in the order of their first actions.
func (p *problem) numberStates(rows []model.Row) {
	for _, row := range rows {
		name := row.Cells[stateColumn].Text
		if _, known := p.index[name]; !known {
			p.index[name] = len(p.names)
			p.names = append(p.names, name)
		}
	}
	p.choices = make([][]*action, len(p.names))
}

// actionReader turns rows into actions.
type actionReader struct {
	*problem
	// timings are by the text of the duration, since a long table has few different ones.
	timings map[string]timing
	// named holds the state and the name of each action so far.
	named map[[2]string]bool
}

func (r *actionReader) read(a *action, cells []model.Cell) (err error) {
	state, name, cost := cells[stateColumn].Text, cells[nameColumn].Text, cells[costColumn].Text
	switch {
	case state == "":
		return errors.New("state is missing; name the state in which the action can be taken")
	case name == "":
		return errors.New("name is missing; name the action")
	case cost == "":
		return errors.New("cost is missing; give a number, which may be 0 or negative")
	case r.named[[2]string{state, name}]:
		return errors.New("the state has two actions of this name; rename one")
	}
	r.named[[2]string{state, name}] = true
	a.state, a.name = r.index[state], name
	a.timing, err = r.readDuration(cmp.Or(cells[durationColumn].Text, defaultDuration))
	if err != nil {
		return fmt.Errorf("duration: %w", err)
	}
	a.cost, err = model.Constant(cost)
	if err != nil {
		return fmt.Errorf("cost: %w", err)
	}
	return r.readNext(a, cells[nextColumn].Entries)
}

func (r *actionReader) readDuration(source string) (timing, error) {
	if known, ok := r.timings[source]; ok {
		return known, nil
	}
	duration, err := law.Parse(source)
	if err == nil {
		err = duration.Check(0, 0)
	}
	if err != nil {
		return timing{}, err
	}
	t := timing{duration: duration.At(0, 0)}
	t.lost = min(t.duration.Undiscounted(r.discountRate), 1)
	t.discount = 1 - t.lost
	if t.lost > 0 && t.lost < leastLost {
		return t, errors.New("it is too short for the discount to show; make it 0, or raise the discount rate")
	}
	r.timings[source] = t
	return t, nil
}

// readNext reads the next states in the order of their names, so that no result depends on the order in the file.
func (r *actionReader) readNext(a *action, entries []model.Entry) error {
	if len(entries) == 0 {
		return errors.New("next: give the next states, as in next = { good = 0.9, worn = 0.1 }")
	}
	entries = slices.Clone(entries)
	slices.SortFunc(entries, func(x, y model.Entry) int { return strings.Compare(x.Name, y.Name) })
	a.next = make([]int32, 0, len(entries))
	a.chances = make([]float64, 0, len(entries))
	sum := 0.0
	for _, entry := range entries {
		state, known := r.index[entry.Name]
		chance, err := entry.Number()
		switch {
		case err != nil:
			return fmt.Errorf("next: %w", err)
		case !known:
			return fmt.Errorf("the next state %s has no action; add one, or %s", text.Quote(entry.Name), text.Suggest(entry.Name, r.names))
		case chance < 0:
			return fmt.Errorf("the probability of %s is negative; give one from 0 to 1", text.Quote(entry.Name))
		case chance > 0:
			a.next = append(a.next, int32(state))
			a.chances = append(a.chances, chance)
			sum += chance
		}
	}
	if math.Abs(sum-1) > sumTolerance {
		return fmt.Errorf("the probabilities sum to %s; make them sum to 1", text.Number(sum, 8))
	}
	for i := range a.chances {
		a.chances[i] /= sum
	}
	return nil
}
