using AifStream.Tests;
using AifStream.Worker.Tests.Settings.Reference;

namespace AifStream.Worker.Tests.Settings;

public sealed class SettingsFilesTests
{
    private const string Regenerate = "dotnet test --project tests/AifStream.Worker.Tests --explicit only";

    [Fact(Explicit = true)]
    public void Regenerate_the_files_that_follow_from_the_options_types()
    {
        foreach (var (path, text) in Derived())
        {
            File.WriteAllText(path, text);
        }

        AssertCurrent();
    }

    private static void AssertCurrent() => Assert.All(
        Derived(),
        file => Assert.True(
            File.ReadAllText(file.Path) == file.Text, $"{file.Path} is out of date. Run: {Regenerate}"));

    private static (string Path, string Text)[] Derived()
    {
        var page = Repository.PathOf("docs/settings.md");
        var byHand = File.ReadAllText(page).Split(SettingsFiles.TablesMark)[0];
        return
        [
            (Repository.PathOf("appsettings.json"), SettingsFiles.AppSettings()),
            (Repository.PathOf("settings.schema.json"), SettingsFiles.Schema()),
            (page, byHand + SettingsFiles.TablesMark + SettingsFiles.Tables()),
        ];
    }
}
