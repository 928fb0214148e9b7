package tui

import (
	"testing"

	"mdptui/internal/model"
)

func TestARunGoesOnInAnotherTab(t *testing.T) {
	u := begin(t)
	u.press("r", "2")
	u.until("iterations in the hidden tab", func() bool {
		return len(u.pages[0].Tab.Status.Snapshot.Iterations) > 3
	})
	u.sees("[2 Repair]", "ready")
}

func TestARunTakesANewMeshAndOrder(t *testing.T) {
	u := begin(t)
	u.press("r", "+", "o", "o")
	u.sees("mesh 41, order 4", "settled", "not converged")
}

func TestAMeshKeyCutsIntoALongStep(t *testing.T) {
	u := begin(t)
	u.command("iterate 100000")
	u.awaits("iterate, ")
	u.press("-")
	u.until("the step to go on with the coarser mesh", func() bool {
		rows := u.tab().Status.Snapshot.Iterations
		return len(rows) > 0 && rows[len(rows)-1].Points == 11 && u.tab().Status.Busy == "iterate"
	})
	u.press("esc")
	u.sees("Stopped", "paused")
}

func TestAStepIsUndone(t *testing.T) {
	u := begin(t)
	u.press(" ", "+", "u")
	u.sees("mesh 21", "Undone", "iteration 1")
}

func TestEarlierIteratesFadeBehindTheFunction(t *testing.T) {
	u := begin(t)
	u.press(" ", " ", " ")
	u.sees("earlier")
}

func TestTheBandHasAGraphOfItsOwn(t *testing.T) {
	u := begin(t)
	u.resize(120, 36)
	u.press(" ", " ")
	u.sees("Cost to go", "Around V", "Convergence")
}

func TestEachGraphFillsTheScreenInTurn(t *testing.T) {
	u := begin(t)
	u.press(" ")
	for _, title := range []string{"Cost to go", "Convergence", "Around V"} {
		u.settle()
		u.press("f")
		u.sees(title)
		u.misses("Model")
	}
	u.press("f")
	u.sees("Model")
}

func TestAGraphIsZoomedAndPutBack(t *testing.T) {
	u := begin(t)
	u.press("s")
	u.settle()
	u.press("z", ">")
	u.sees("0 whole")
	u.press("0")
	u.misses("0 whole")
}

func TestTheArrowsMoveTheStateOfTheChoices(t *testing.T) {
	u := begin(t)
	u.press("5", "s")
	u.command("view choices")
	u.sees("at good")
	u.press("right")
	u.sees("at noisy")
}

func TestAPinnedRunIsDrawnOverTheNext(t *testing.T) {
	u := begin(t)
	u.press("2", "s")
	u.settle()
	u.press("p", "down", "e", "25", "enter")
	u.sees("pinned cost 56.3387", "Replace at age 7.8")
}

func TestAdviceIsGivenForAState(t *testing.T) {
	u := begin(t)
	u.press("2", "a", "-1", "enter")
	u.sees("the age cannot be negative")
	u.press("ctrl+u", "3", "enter")
	u.sees("Cost from here")
}

func TestASolveThatFallsShortLeavesAWarning(t *testing.T) {
	u := begin(t)
	u.press("3")
	u.command("solve limit 1")
	u.sees("! Not converged")
	u.press("v", "down")
	u.sees("! Not converged")
}

func TestThePolicyIsComparedWithSimpleRules(t *testing.T) {
	u := begin(t)
	u.press("5", "c")
	u.sees("Simulated policies", "always replace", "[compare]")
}

func TestASweepIsProposedForTheSelectedNumber(t *testing.T) {
	u := begin(t)
	u.press("2", "down", "W")
	u.sees("sweep replacement_cost=10:40:31", "lifetime.shape=")
	u.misses("title=")
	u.press("failure_cost=1:9:3", "enter")
	u.sees("by failure_cost", "[sweep]")
}

func TestAnEditDropsTheReportsOfTheOldModel(t *testing.T) {
	u := begin(t)
	u.press("2")
	u.command("sweep failure_cost=1:9:3")
	u.sees("[sweep]")
	u.press("e", "0.2", "enter")
	u.misses("sweep")
}

func TestReplayGoesOneStageAtATime(t *testing.T) {
	u := begin(t)
	u.press("2", "R")
	u.sees("18.404990 18.404564 differs by 0.0023%", "next stage: 25 points")
	u.misses("replaced yours")
	u.press("R", "R", "R", "R")
	u.sees("6.705836 6.939004", "last stage")
}

func TestReplaySaysThatItReplacesTheModel(t *testing.T) {
	u := begin(t)
	u.command("open truck")
	u.press("R")
	u.sees("The thesis's model has replaced yours; U brings yours back")
	u.press("U")
	u.settle()
	if title := u.tab().Spec().Texts[model.Title.Key]; !holds(title, "truck") {
		t.Errorf("the model is %s", title)
	}
}

func TestALongAnswerIsReadInFull(t *testing.T) {
	u := begin(t)
	u.command("open farm")
	u.press("s")
	u.click("(w reads on)")
	u.sees("In full", "reaches 36.9")
}

func TestAModelWithoutAMeshSaysWhyItCannotBeStepped(t *testing.T) {
	u := begin(t)
	u.command("open farm")
	u.settle()
	u.press(" ")
	u.sees("too large for a mesh")
}

func TestASolvedModelIsProvedUnasked(t *testing.T) {
	u := begin(t)
	u.press("2", "s")
	u.awaits("56.3387 ± 0.0001 (guaranteed)")
	u.sees("converged", "iteration 1")
}

func TestUndoTakesBackTheSolveAndNotItsProof(t *testing.T) {
	u := begin(t)
	u.press("2", "s")
	u.awaits("(guaranteed)")
	u.press("u")
	u.sees("ready")
}

func TestAnEditAfterAProofIsSolvedAndProvedAgain(t *testing.T) {
	u := begin(t)
	u.press("2", "P")
	u.sees("(guaranteed)")
	u.press("down", "e", "25", "enter")
	u.sees("Replace at age 7.8")
	u.awaits("(guaranteed)")
}

func TestAProofThatIsAskedForSaysWhatStoppedIt(t *testing.T) {
	u := begin(t)
	u.press("3", "P")
	u.sees("! The bounds are not proved", "(estimated)")
}
