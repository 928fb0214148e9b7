package tui

import (
	"fmt"
	"testing"
)

// fitBearings opens the example's records, and takes them as they are read.
func (u *user) fitBearings() {
	u.copyBearings()
	u.press("F", "bearings.csv", "enter", "enter")
	u.sees("[fit]")
}

func TestRecordsGiveTheLifetimeOfTheUsersModel(t *testing.T) {
	u := begin(t)
	u.command("open bearing")
	u.fitBearings()
	u.sees("Kaplan–Meier", "weibull(shape=1.98", "Replace at age 10,948 hours")
	u.press("v")
	u.sees("not the fit")
}

func TestTheLifetimesFieldTakesAFileOfRecords(t *testing.T) {
	u := begin(t)
	u.copyBearings()
	u.command("open bearing")
	u.press("down", "down", "down", "down", "e", "bearings.csv", "enter", "enter")
	u.sees("[fit]")
}

func TestAFitAsksForCostsInPlaceOfTheExamples(t *testing.T) {
	u := begin(t)
	u.press("2", "s")
	u.fitBearings()
	u.sees("The example's costs do not go with your records", "(1 of 5)", "time unit hours")
	u.misses("Replace at age")
	u.press("0", "enter", "1200", "enter", "15000", "enter", "enter", "none", "enter")
	u.sees("Replace at age 10,948 hours", "converged")
	u.misses("Thesis")
}

func TestAFitWithoutCostsLeavesTheModelAlone(t *testing.T) {
	u := begin(t)
	u.press("2")
	before := u.tab().Spec()
	u.fitBearings()
	u.press("0", "enter", "esc")
	u.sees("The model is as it was")
	if !u.tab().Spec().Equal(before) {
		t.Errorf("the model is now\n%s", u.tab().Spec().TOML(false))
	}
}

func TestAFitAsksOnlyForTheCostsThatAreStillTheExamples(t *testing.T) {
	u := begin(t)
	u.press("2", "e", "0", "tab", "1200", "tab", "15000", "enter")
	u.fitBearings()
	u.sees("(1 of 2)", "replacement 1200")
}

func TestAFitGoesToTheSelectedRowOfUnlikeUnits(t *testing.T) {
	u := begin(t)
	u.command("open farm")
	u.press("F")
	u.sees("choose the row to fit")
	u.press("up")
	u.fitBearings()
	rows := u.tab().Spec().Tables["unit"]
	if row := fmt.Sprint(rows[len(rows)-1].Cells); !holds(row, "weibull(shape=1.98") {
		t.Errorf("the last row is %s", row)
	}
}

func TestRecordsWithoutAUnitHaveItAskedFor(t *testing.T) {
	u := begin(t)
	u.writeFile("ages.csv", "time\n3\n5\n8\n9\n")
	u.press("2", "F", "ages.csv", "enter", "enter")
	u.sees("▸time unit", "(1 of 6)", "incomplete")
}

func TestRecordsAreShownBeforeTheyChangeAnything(t *testing.T) {
	u := begin(t)
	u.copyBearings()
	u.command("open bearing")
	u.press("O", "bearings.csv", "enter")
	u.sees("bearings.csv", "suspended")
	u.press("esc")
	u.sees("scale=42000")
}
