package model

// lifetimeFromRecords ends the lifetime's help in the form. It does not hold for a model file.
const lifetimeFromRecords = ", or a .csv file of records to fit."

// The fields that several problems have in common.
var (
	DiscountRate = Field{
		Key: "discount_rate", Label: "discount rate", Type: Number,
		Help: "Continuous rate ρ per unit of time: about 0.05 for 5% a year. 0 means no discounting.",
	}
	ReplacementCost = Field{
		Key: "replacement_cost", Label: "replacement", Type: Number, Positive: true,
		Help: "Cost K of putting in a new unit, planned or not.",
	}
	FailureCost = Field{
		Key: "failure_cost", Label: "failure", Type: Formula, Variables: []string{"t"}, Default: "0",
		Help: "Cost κ of a failure, on top of the repair or replacement. " +
			"A number, or a formula in the age t.",
	}
	OperatingCost = Field{
		Key: "operating_cost", Label: "operating", Type: Formula, Variables: []string{"t"}, Default: "0",
		Help: "Running cost c per unit of time. A number, or a formula in the age t.",
	}
	LifetimeLaw = Field{
		Key: "lifetime", Label: "lifetime", Type: Lifetime,
		Help: "Law of the age at failure: weibull(shape=2, scale=10), gamma, lognormal, " +
			"loglogistic, gompertz, exponential, uniform, hazard(FORMULA)" + lifetimeFromRecords,
	}
	TimeUnit = Field{
		Key: "time_unit", Label: "time unit", Type: Label, Optional: true,
		Help: "A label for times, such as years or hours. It converts nothing.",
	}
	Title = Field{
		Key: "title", Label: "title", Type: Label, Optional: true,
		Help: "A name for this model, shown with its results.",
	}
)
