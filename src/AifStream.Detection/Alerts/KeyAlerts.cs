using System.Runtime.InteropServices;

namespace AifStream.Detection;

/// <summary>What alerting remembers of one key. Snapshots hold these bytes as they are.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal struct KeyAlerts
{
    /// <summary>The open incident, or 0.</summary>
    public long Incident;

    public long IncidentRecords;

    /// <summary>Where the window's clock stood at the incident's first record.</summary>
    public long IncidentStart;

    /// <summary>Where the window's clock stood at the incident's latest record.</summary>
    public long IncidentLatest;

    /// <summary>Under a cooldown by count, the records left of it; by time, the last alert's ticks; else 0.</summary>
    public long Cooldown;

    public double SmoothedExcess;

    public double SmoothingMass;

    public long SmoothedAt;
}
