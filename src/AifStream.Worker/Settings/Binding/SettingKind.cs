namespace AifStream.Worker.Settings.Binding;

internal enum SettingKind
{
    /// <summary>One value, written as text.</summary>
    Scalar,

    /// <summary>Items in order. A later layer replaces them all.</summary>
    List,

    /// <summary>Entries under names that the user chooses. A later layer replaces them one by one.</summary>
    Map,

    /// <summary>Settings under names that we choose.</summary>
    Section,
}
