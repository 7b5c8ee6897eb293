using System.Globalization;
using System.Reflection;

namespace Obsynth.Solvers.External;

/// <summary>Late-bound calls into MOSEK's Fusion API, which is loaded from the user's own install.</summary>
internal sealed class Fusion
{
    private const string FileName = "mosekdotnet.dll", Setting = "OBSYNTH_MOSEK";
    private const BindingFlags Call =
        BindingFlags.Public | BindingFlags.InvokeMethod | BindingFlags.DoNotWrapExceptions;

    private readonly Assembly assembly;

    private Fusion(Assembly assembly) => this.assembly = assembly;

    /// <exception cref="SolverUnavailableException">The assembly is missing, or is not MOSEK's.</exception>
    public static Fusion Load(string? folder)
    {
        folder ??= Environment.GetEnvironmentVariable(Setting);
        if (string.IsNullOrEmpty(folder))
        {
            throw Unavailable("MOSEK's folder is not set");
        }

        var path = Path.GetFullPath(Path.Combine(folder, FileName));
        try
        {
            var fusion = new Fusion(Assembly.LoadFrom(path));
            _ = fusion.TypeOf("Model");
            return fusion;
        }
        catch (Exception failure) when (failure is IOException or BadImageFormatException or TypeLoadException)
        {
            throw Unavailable(
                File.Exists(path) ? $"{path} is not MOSEK's Fusion assembly" : $"{path} is missing", failure);
        }
    }

    public static SolverUnavailableException Unavailable(string problem, Exception? cause = null) => new(
        $"{problem}. Install MOSEK from mosek.com, and set {Setting} to the folder that holds {FileName} "
        + "(tools/platform/PLATFORM/bin in the install); or use the embedded solver",
        cause);

    /// <summary>Calls a method of one of Fusion's objects.</summary>
    public static object Invoke(object target, string method, params object[] arguments) => target.GetType()
        .InvokeMember(method, Call | BindingFlags.Instance, null, target, arguments, CultureInfo.InvariantCulture)!;

    /// <summary>The same, for a call that a solve can do without. Null where this version lacks the method.</summary>
    public static object? TryInvoke(object target, string method, Func<Type, object> argument) =>
        Array.Find(target.GetType().GetMethods(), m => m.Name == method && m.GetParameters().Length == 1) is { } found
            ? Invoke(target, method, argument(found.GetParameters()[0].ParameterType))
            : null;

    public object New(string type) => Activator.CreateInstance(TypeOf(type), BindingFlags.Public | BindingFlags.Instance
        | BindingFlags.DoNotWrapExceptions, null, [], CultureInfo.InvariantCulture)!;

    public object Static(string type, string method, params object[] arguments) =>
        TypeOf(type)
            .InvokeMember(method, Call | BindingFlags.Static, null, null, arguments, CultureInfo.InvariantCulture)!;

    public object Constant(string type, string name) => Enum.Parse(TypeOf(type), name);

    /// <summary>Whether MOSEK itself threw this. Its exceptions have no one base class.</summary>
    public bool Threw(Exception failure) => failure.GetType().Assembly == assembly;

    private Type TypeOf(string name) => assembly.GetType($"mosek.fusion.{name}", throwOnError: true)!;
}
