using AifStream.Detection;

namespace AifStream.Worker.Page;

/// <summary>An incident, with the alert of it that scored highest.</summary>
internal sealed record LiveIncident(int Partition, byte[] Key, DateTimeOffset Began, Alert Strongest, double Score)
{
    public int Alerts { get; init; } = 1;

    public LiveIncident With(Alert alert, double score) => score > Score
        ? this with { Alerts = Alerts + 1, Strongest = alert, Score = score }
        : this with { Alerts = Alerts + 1 };
}
