//nolint:misspell // The words are in four languages.
package records

// This file holds the names that people give to columns, in English, French, German and Spanish.
// All are folded: in lower case, and without accents. A name has no spaces and no unit; a word is
// one of those in a name.

// plainNames are the names that are taken at their word, whatever else the file holds. The first
// is the role's own, and wins over the others.
var plainNames = [roleCount]wordList{
	Time: {source: `time age hours t life lifetime duration ttf timetofailure failuretime failureage
		ageatfailure exit exitage years months weeks days cycles miles km mileage hrs operatinghours
		runninghours runhours runtime operatingtime timeinservice times temps`},
	Event: {source: `event status failed failure state fail events observed outcome result fs fors
		delta eventtype isfailure`},
	Censored: {source: `censored censor censoring cens suspended suspension rightcensored iscensored
		running`},
	Entry: {source: `entry entryage ageatentry entrytime start startage truncation lefttruncation
		truncated entered`},
	Count: {source: `count n quantity qty number units frequency freq counts numberinstate
		numberofunits`},
}

// usualNames are the other names that leave little doubt of a role.
var usualNames = [roleCount]wordList{
	Time: {source: `age lives lifetimes lifespan servicelife failuretimes timestofailure stateendtime
		timefailed timetofors timetoevent survivaltime futime stime eventtime exittime usage odometer
		kilometers kilometres tbf timebetweenfailures tsn tso tsi
		duree dureedevie heures jours mois annees kilometrage tempsdefonctionnement
		heuresdefonctionnement tempsdemarche
		zeit alter dauer lebensdauer laufzeit standzeit betriebszeit betriebsdauer nutzungsdauer
		stunden betriebsstunden laufleistung kilometerstand tage monate jahre zyklen lastwechsel
		tiempo edad vida vidautil tiempodevida duracion horas dias meses anos ciclos kilometraje
		horasdeoperacion tiempohastaelfallo`},
	Event: {source: `e statefors condition etat statut evenement defaillance panne resultat
		zustand ereignis ausfall ausgefallen ergebnis estado estatus evento fallo falla averia
		resultado`},
	Censored: {source: `censure censuree zensiert zensur zensierung censurado censura cnsr
		survived alive working inservice stillrunning operating ok active
		enservice inbetrieb enservicio`},
	Lower: {source: `lower l left lo low tl xl time1 t1 lowerbound lowerlimit intervalstart
		lastinspected lastinspection lastok lastgood lastseenok lastworking
		borneinferieure untergrenze limiteinferior`},
	Upper: {source: `upper u r right hi high tr tu xr time2 t2 upperbound upperlimit intervalend
		foundfailed firstfailed firstbad bornesuperieure obergrenze limitesuperior`},
	Entry: {source: `tstart truncationage truncationtime lefttruncated agedentree agealentree entree
		eintritt eintrittsalter entrada edaddeentrada`},
	Count: {source: `weights unitcount nunits noofunits numunits numberofitems
		nombre effectif effectifs quantite anzahl haufigkeit stuck stuckzahl
		cantidad frecuencia unidades`},
}

// telltaleWords suggest a role, wherever they stand in a name. For Time, so does any unit.
var telltaleWords = [roleCount]wordList{
	Time: {source: `time age life lifetime duration runtime ttf odometer temps duree zeit alter dauer
		lebensdauer laufzeit betriebsstunden tiempo edad vida duracion`},
	Event: {source: `status state event outcome fate etat statut zustand estado
		removed replaced changed depose remplace ausgebaut ersetzt getauscht retirado reemplazado`},
	Censored: {source: `censor* censur* zensier*`},
	From: {source: `install* commission* start* begin* from fit fitted mounted since inservice service
		pose montage debut miseenservice einbau* eingebaut inbetriebnahme* von anfang*
		instala* montaje inicio alta desde puesta`},
	To: {source: `remov* fail* end* stop* to until replac* exit retire* decommission* uninstall*
		event last break breakdown claim scrap* death
		depose demontage fin panne defaill* remplace* ausbau* ausgebaut ausfall* ausgefallen bis
		austausch* retir* desmontaje baja fallo falla averia hasta reemplazo cambio`},
	Lower: {source: `lower left inferieur* untere* inferior`},
	Upper: {source: `upper right superieur* obere* superior`},
	Count: {source: `weight weights wt w count counts qty quantity freq frequency failures
		suspensions f failed deaths cases anzahl menge cantidad poids gewicht peso`},
	ID: {source: `id ids unit asset serial sn tag equipment equip machine engine system vehicle
		truck pump device item subject equipement appareil unite materiel serie anlage gerat*
		maschine* seriennummer pumpe equipo activo unidad maquina bomba`},
	Unit: {source: `unit units uom unite unites einheit zeiteinheit unidad unidades`},
}

var (
	// reasonWords name a column that says why a unit was taken out, and is empty while it runs.
	reasonWords = wordList{source: `reason cause motif raison grund ursache ausfallgrund
		ausbaugrund ausfallursache ausfallart schadensart motivo causa razon failuremode
		modededefaillance mododefallo mododefalla`}
	// madeWords name a date from which a unit's age may count, for want of its install date.
	madeWords = wordList{source: `manufactur* made built build purchase* ship* sale sold deliver* birth
		fabrica* achat livraison baujahr herstell* liefer* compra`}
	// dateWords say that a column of numbers holds dates.
	dateWords = wordList{source: `date dates year datum jahr annee fecha ano installed removed
		commissioned einbaudatum ausbaudatum ausfalldatum baujahr`}
	// spanWords name the ends of something, and do not say of what.
	spanWords = wordList{source: `start begin from end stop to debut fin von bis anfang ende inicio
		desde hasta tstart tstop`}
	// otherTimeWords mark a time that is not the age of a unit.
	otherTimeWords = wordList{source: `down* repair* labour labor work wait* lead per mtbf mttr
		cost price interval arret reparation stillstand* reparatur* parada reparacion`}
	// descriptiveWords name a column that describes a unit, and cannot say what became of it.
	descriptiveWords = wordList{source: `site plant location area region line supplier vendor maker
		manufacturer make brand model batch lot group subset fleet size colour color material
		customer operator shift position side wheel sex name
		temp temperature voltage load stress speed pressure
		usine lieu ligne fournisseur fabricant marque modele groupe nom standort werk linie
		lieferant hersteller marke modell charge gruppe temperatur planta sitio ubicacion linea
		proveedor fabricante marca modelo lote grupo`}
	// suspensionWords name a column about the units that did not fail.
	suspensionWords = wordList{source: `s suspen* censor* censur* zensier* surviv* running unfailed`}
	// titleWords mark a title, such as "Life data", which is no name of a column.
	titleWords = wordList{source: `data report analysis records history log summary export study
		donnees rapport analyse historique daten bericht auswertung datos informe historial`}
	// unclearCensoring are the names under which a 1 means a failure to some, and the reverse to
	// others.
	unclearCensoring = wordList{source: `cens censor censoring censure zensur zensierung censura`}
)
