using AifStream.Forest;

namespace AifStream.Detection;

/// <summary>Everything remembered of one key. A part is null where the settings have no use for it.</summary>
internal sealed class KeyState(byte[] key)
{
    private KeyAlerts _alerts;

    public byte[] Key { get; } = key;

    /// <summary>Where it stands in its <see cref="KeyOrder"/>.</summary>
    public int Place { get; set; }

    public ref KeyAlerts Alerts => ref _alerts;

    /// <summary>The ticks of its last record, or -1.</summary>
    public long LastTicks { get; set; } = -1;

    /// <summary>What its derived features need of earlier records.</summary>
    public double[]? History { get; set; }

    /// <summary>Each field's last value, to fill gaps with.</summary>
    public double[]? LastFields { get; set; }

    /// <summary>What lies behind its open incident, where scores are smoothed.</summary>
    public Evidence? Evidence { get; set; }

    public KeyBaseline? Baseline { get; set; }

    public FieldWindow? Fields { get; set; }

    public Learner? Learner { get; set; }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<byte>(Key);
        writer.WriteArray(new ReadOnlySpan<KeyAlerts>(in _alerts));
        writer.Write(LastTicks);
        writer.WriteArray<double>(History);
        writer.WriteArray<double>(LastFields);
        if (writer.WritePresence(Evidence))
        {
            Evidence.Write(writer);
        }

        if (writer.WritePresence(Baseline))
        {
            Baseline.Write(writer);
        }

        if (writer.WritePresence(Fields))
        {
            Fields.Write(writer);
        }

        if (writer.WritePresence(Learner))
        {
            Learner.Write(writer);
        }
    }

    public static KeyState Read(BinaryReader reader, DetectorContext context, bool settingsChanged) =>
        new(reader.ReadArray<byte>())
        {
            _alerts = reader.ReadArray<KeyAlerts>(1)[0],
            LastTicks = reader.ReadInt64(),
            History = reader.ReadArray<double>() is { Length: > 0 } history ? history : null,
            LastFields = reader.ReadArray<double>() is { Length: > 0 } fields ? fields : null,
            Evidence = reader.ReadBoolean() ? Evidence.Read(reader, context.Plan.Width) : null,
            Baseline = reader.ReadBoolean() ? KeyBaseline.Read(reader, context.Plan.Width) : null,
            Fields = reader.ReadBoolean() ? FieldWindow.Read(reader, context) : null,
            Learner = reader.ReadBoolean() ? Learner.Read(reader, context, settingsChanged) : null,
        };
}
