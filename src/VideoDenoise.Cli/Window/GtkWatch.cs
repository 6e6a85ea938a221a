using System.Runtime.InteropServices;

namespace VideoDenoise.Cli.Window;

/// <summary>
/// Lets a run outlive a window that another program destroys. OpenCV misses that and would go on drawing into it, and
/// GTK ends the process for any drawing that was already on its way.
/// </summary>
internal sealed partial class GtkWatch : IDisposable
{
    private const string GObject = "libgobject-2.0.so.0";
    private const string Gdk = "libgdk-3.so.0";

    // GTK clears this slot, so it must not move.
    private readonly nint[] _widget = GC.AllocateArray<nint>(1, pinned: true);

    // Kept alive until OpenCV has let go of it.
    private readonly nint _window;

    public GtkWatch(nint widget)
    {
        _widget[0] = widget;
        AddWeakPointer(widget, _widget);
        _window = Hold(WindowOf(widget));
        BeginIgnoringDisplayErrors();
    }

    public bool IsGone => _widget[0] == 0;

    public void Dispose()
    {
        if (!IsGone)
        {
            RemoveWeakPointer(_widget[0], _widget);
        }

        Release(_window);
        EndIgnoringDisplayErrors();
    }

    [LibraryImport(Gdk, EntryPoint = "gdk_error_trap_push")]
    private static partial void BeginIgnoringDisplayErrors();

    [LibraryImport(Gdk, EntryPoint = "gdk_error_trap_pop_ignored")]
    private static partial void EndIgnoringDisplayErrors();

    [LibraryImport("libgtk-3.so.0", EntryPoint = "gtk_widget_get_toplevel")]
    private static partial nint WindowOf(nint widget);

    [LibraryImport(GObject, EntryPoint = "g_object_ref")]
    private static partial nint Hold(nint widget);

    [LibraryImport(GObject, EntryPoint = "g_object_unref")]
    private static partial void Release(nint widget);

    [LibraryImport(GObject, EntryPoint = "g_object_add_weak_pointer")]
    private static partial void AddWeakPointer(nint widget, Span<nint> slot);

    [LibraryImport(GObject, EntryPoint = "g_object_remove_weak_pointer")]
    private static partial void RemoveWeakPointer(nint widget, Span<nint> slot);
}
