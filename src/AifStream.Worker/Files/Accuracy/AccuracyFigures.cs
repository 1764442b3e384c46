namespace AifStream.Worker.Files;

/// <summary>
/// How a run's verdicts compare with its labels, over the records that have both a score and a label.
/// </summary>
internal sealed record AccuracyFigures
{
    /// <summary>Records labelled 1.</summary>
    public long Anomalies { get; init; }

    /// <summary>Records labelled 0.</summary>
    public long Normals { get; init; }

    /// <summary>Scored records with any other label or none, which no figure counts.</summary>
    public long Unlabelled { get; init; }

    public long AnomaliesFlagged { get; init; }

    public long NormalsFlagged { get; init; }

    /// <summary>Null unless there are records of both kinds.</summary>
    public Ranking? Ranking { get; init; }

    /// <summary>Unbroken runs of one key's records that are labelled 1.</summary>
    public long Incidents { get; init; }

    /// <summary>Those in which a record was flagged.</summary>
    public long IncidentsCaught { get; init; }

    /// <summary>The median count of a caught incident's records before its first flag.</summary>
    public double? MedianDelay { get; init; }

    /// <summary>The same in record time, where records have one.</summary>
    public TimeSpan? MedianDelayTime { get; init; }

    public double? Precision => Ratio(AnomaliesFlagged, AnomaliesFlagged + NormalsFlagged);

    public double? Recall => Ratio(AnomaliesFlagged, Anomalies);

    public double? F1 => Ratio(2 * AnomaliesFlagged, Anomalies + AnomaliesFlagged + NormalsFlagged);

    public double? FalseAlarmRate => Ratio(NormalsFlagged, Normals);

    /// <summary>Each figure's name and its value in words, for a terminal or a report.</summary>
    public IReadOnlyList<(string Name, string Value)> Lines() =>
    [
        ("Labelled", $"{Anomalies:N0} anomalous, {Normals:N0} normal"
            + (Unlabelled > 0 ? $"; {Unlabelled:N0} with a label that is neither 1 nor 0 are left out" : "")),
        ("ROC AUC", Show(Ranking?.RocAuc)),
        ("Average precision", Show(Ranking?.AveragePrecision)),
        ("F1", $"{Show(F1)} (precision {Show(Precision)}, recall {Show(Recall)})"),
        ("False-alarm rate", FalseAlarmRate is { } rate ? $"{100 * rate:0.000}%" : "n/a"),
        ("Incidents caught", $"{IncidentsCaught:N0} of {Incidents:N0}"),
        ("Median delay", MedianDelay is { } delay
            ? $"{delay:0.#} records{(MedianDelayTime is { } time ? $" ({time.TotalSeconds:0.###} s)" : "")}"
            : "n/a"),
    ];

    private static double? Ratio(long part, long whole) => whole > 0 ? (double)part / whole : null;

    private static string Show(double? figure) => figure is { } known ? $"{known:0.0000}" : "n/a";
}
