package tui

import "testing"

// fitBearings opens the example's records, and takes them as they are read.
func (u *user) fitBearings() {
	u.copyBearings()
	u.press("F", "bearings.csv", "enter")
	u.awaits("[fit]")
}

func TestRecordsGiveTheLifetimeOfTheUsersModel(t *testing.T) {
	u := begin(t)
	u.command("open bearing")
	u.fitBearings()
	u.sees("Kaplan–Meier", "weibull(shape=1.9822", "Replace at age 10")
	u.press("v")
	u.sees("not the fit")
}

func TestTheLifetimesFieldTakesAFileOfRecords(t *testing.T) {
	u := begin(t)
	u.copyBearings()
	u.command("open bearing")
	u.press("down", "down", "down", "down", "e", "bearings.csv", "enter")
	u.awaits("[fit]")
}

func TestAFitAsksForCostsInPlaceOfTheExamples(t *testing.T) {
	u := begin(t)
	u.press("2", "s")
	u.fitBearings()
	u.sees("The example's costs do not go with your records", "(1 of 6)")
	u.misses("Replace at age")
	u.press("hours", "enter", "0", "enter", "1200", "enter", "15000", "enter", "enter", "none", "enter")
	u.sees("Replace at age 10", "948 hours", "converged")
	u.misses("Thesis")
}

func TestAFitWithoutCostsLeavesTheModelAlone(t *testing.T) {
	u := begin(t)
	u.press("2")
	before := u.tab().Spec()
	u.fitBearings()
	u.press("hours", "enter", "0", "enter", "esc")
	u.sees("The model is as it was")
	if !u.tab().Spec().Equal(before) {
		t.Errorf("the model is now\n%s", u.tab().Spec().TOML(false))
	}
}

func TestAFitAsksOnlyForTheCostsThatAreStillTheExamples(t *testing.T) {
	u := begin(t)
	u.press("2", "e", "0", "tab", "1200", "tab", "15000", "enter")
	u.fitBearings()
	u.sees("(1 of 3)", "replacement 1200")
}
