package units

import "testing"

func TestLabelsNameTheirUnit(t *testing.T) {
	labels := map[string]Time{
		"hours": Hour, "H": Hour, "Std.": Hour, " Days ": Day, "días": Day, "week": Week,
		"mois": Month, "Années": Year, "yr": Year, "km": 0, "m": 0, "running hours": 0, "": 0,
	}
	for label, want := range labels {
		if got := Named(label); got != want {
			t.Errorf("%q names %q, want %q", label, got, want)
		}
	}
}

func TestAYearIs365DaysAndAMonthATwelfth(t *testing.T) {
	cases := []struct {
		time     float64
		from, to Time
		want     float64
	}{
		{1, Year, Day, 365}, {18, Month, Year, 1.5}, {1, Month, Hour, 730}, {14, Day, Week, 2},
		{5, 0, Day, 5}, {5, Day, 0, 5},
	}
	for _, c := range cases {
		if got := Convert(c.time, c.from, c.to); got != c.want {
			t.Errorf("%v %s are %v %s, want %v", c.time, c.from, got, c.to, c.want)
		}
	}
}

func TestOtherUnitsHaveAUsualName(t *testing.T) {
	for label, want := range map[string]string{"Std": "hours", "Kilometres": "km", "site": ""} {
		if got := UsualName(label); got != want {
			t.Errorf("%q is called %q, want %q", label, got, want)
		}
	}
}
