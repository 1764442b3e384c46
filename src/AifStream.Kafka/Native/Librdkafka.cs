using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Confluent.Kafka;

namespace AifStream.Kafka;

/// <summary>What Confluent.Kafka does not expose of librdkafka, or not without garbage for each message.</summary>
internal static unsafe partial class Librdkafka
{
    private const string Name = "librdkafka";

    static Librdkafka() => NativeLibrary.SetDllImportResolver(typeof(Librdkafka).Assembly, Resolve);

    /// <summary>The client's <c>rd_kafka_t</c>.</summary>
    public static SafeHandle HandleOf(IClient client) => (SafeHandle)NativeHandle(client.Handle);

    /// <summary>Why librdkafka would refuse a setting, or null if it takes it.</summary>
    public static string? Refusal(string name, string value)
    {
        const int Capacity = 512;
        var reason = stackalloc byte[Capacity];
        var settings = ConfNew();
        var result = ConfSet(settings, name, value, reason, Capacity);
        ConfDestroy(settings);
        return result == 0 ? null : Marshal.PtrToStringUTF8((nint)reason);
    }

    public static void ThrowIfFailed(ErrorCode result)
    {
        if (result != ErrorCode.NoError)
        {
            throw new KafkaException(result);
        }
    }

    // The package ships several builds. Trying them in the client's own order finds the one that it has loaded.
    private static nint Resolve(string name, Assembly caller, DllImportSearchPath? searchPath)
    {
        string[] builds = RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal)
            ? [$"alpine-{Name}"]
            : [Name, $"centos8-{Name}", $"alpine-{Name}"];
        if (name != Name || Library.Version == 0)
        {
            return 0;
        }

        return builds
            .Select(build => NativeLibrary.TryLoad(build, typeof(Library).Assembly, searchPath, out var lib) ? lib : 0)
            .FirstOrDefault(library => library != 0);
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_LibrdkafkaHandle")]
    [return: UnsafeAccessorType("Confluent.Kafka.Impl.SafeKafkaHandle, Confluent.Kafka")]
    private static extern object NativeHandle(Handle handle);

    [LibraryImport(Name, EntryPoint = "rd_kafka_conf_new")]
    private static partial nint ConfNew();

    [LibraryImport(Name, EntryPoint = "rd_kafka_conf_set", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int ConfSet(nint settings, string name, string value, byte* reason, nuint capacity);

    [LibraryImport(Name, EntryPoint = "rd_kafka_conf_destroy")]
    private static partial void ConfDestroy(nint settings);
}
