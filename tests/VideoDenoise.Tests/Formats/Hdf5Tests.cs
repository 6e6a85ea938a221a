using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Tests.Formats;

/// <summary>Reads what h5py writes, against the same array as NumPy saves it, and has h5py read what we write.</summary>
public class Hdf5Tests : FolderTests
{
    private const string Setup = """
        import subprocess
        rng = np.random.default_rng(1)
        def noise(shape, dtype='u2'): return rng.integers(0, 120, shape).astype(dtype)
        def save(name, data, expected=None, libver=None, path='data', **options):
            with h5py.File(name + '.h5', 'w', libver=libver) as f: f.create_dataset(path, data=data, **options)
            np.save(name + '.npy', np.ascontiguousarray(data if expected is None else expected))

        """;

    [Fact]
    public void Every_type_layout_index_and_filter_gives_the_stored_samples()
    {
        Python(Setup + """
            for i, dtype in enumerate('u1 i1 <u2 >u2 >i2 <i4 >u4 <f4 >f4 >f8 <i8'.split()):
                data = noise((5, 9, 11), dtype) - (0 if 'u' in dtype else 60)
                save(f'plain{i}', data.astype(dtype))
                save(f'packed{i}', data.astype(dtype), chunks=(2, 4, 5), compression='gzip', shuffle=True)
            data = noise((7, 9, 11))
            for libver in 'earliest', 'latest':
                for i, most in enumerate([None, (9, 20, 30), (None, 9, 11), (None, 20, 30), (7, None, 30), (None, None, 11)]):
                    for packing in None, 'gzip':
                        save(f'{libver}{i}{packing}', data, libver=libver, chunks=(2, 4, 5), maxshape=most, compression=packing)
                save(f'single{libver}', data, libver=libver, chunks=data.shape, compression='gzip')
                save(f'many{libver}', noise((1500, 2, 400)), libver=libver, chunks=(1, 1, 400))
            save('checked', data, chunks=(1, 9, 11), compression='gzip', shuffle=True, fletcher32=True)
            save('lzf', data // 60, chunks=(3, 9, 11), compression='lzf', shuffle=True)
            save('lzf-skipped', rng.integers(0, 65536, (4, 9, 11)).astype('u2'), chunks=(1, 9, 11), compression='lzf', shuffle=True)
            save('wide', rng.integers(0, 65536, (2, 30, 41)).astype('u2'), chunks=(1, 30, 41), shuffle=True)
            plist = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
            plist.set_chunk((1, 9, 11))
            plist.set_filter(32015, h5py.h5z.FLAG_OPTIONAL)
            save('zstd', data, dcpl=plist)
            with h5py.File('zstd.h5', 'a') as f:
                packed = subprocess.run('zstd', input=data[1].tobytes(), stdout=subprocess.PIPE, check=True).stdout
                f['data'].id.write_direct_chunk((1, 0, 0), packed)
            save('large', noise((2, 700, 801)))
            save('colour', noise((4, 9, 11, 3), 'u1'), chunks=(2, 4, 5, 2))
            save('layers', noise((4, 3, 5, 9, 11)), chunks=(3, 2, 2, 4, 5))
            save('still', noise((9, 11)))
            for name, layout, chunks in ('compact', h5py.h5d.COMPACT, None), ('implicit', h5py.h5d.CHUNKED, (2, 4, 5)):
                plist = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
                plist.set_layout(layout)
                plist.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
                save(name, data, libver='latest', dcpl=plist, chunks=chunks, maxshape=chunks and (9, 20, 30))
            with h5py.File('block.h5', 'w', userblock_size=2048) as f: f['data'] = data
            np.save('block.npy', data)
            """);
        string[] files = Directory.GetFiles(Folder.Root, "*.h5");

        Assert.Equal(62, files.Length);
        Assert.All(files, file => AssertSame(Footage.Read(Path.ChangeExtension(file, "npy")), Footage.Read(file)));
    }

    [Fact]
    public void A_long_recording_that_grew_frame_by_frame_is_read_to_its_end()
    {
        Python(Setup + "save('in', noise((140000, 2, 2)), libver='latest', chunks=(1, 2, 2), maxshape=(None, 2, 2))");

        AssertSame(Footage.Read(Folder["in.npy"], 130_000), Footage.Read(Folder["in.h5"], 130_000));
    }

    [Theory]
    [InlineData("YXT", "1, 2, 0", "None"), InlineData("YXT", "1, 2, 0", "(4, 5, 3)"),
        InlineData("XTY", "2, 0, 1", "(4, 3, 5)")]
    [InlineData("TXY", "0, 2, 1", "None")]
    public void Axes_may_come_in_any_order(string axes, string moved, string chunks)
    {
        Python(Setup + $"""
            data = noise((7, 9, 11))
            save('in', data.transpose({moved}), data, chunks={chunks})
            save('labelled', data.transpose({moved}), data, chunks={chunks})
            with h5py.File('labelled.h5', 'a') as f:
                for axis, label in zip(f['data'].dims, '{axes}'): axis.label = label
            save('scaled', data.transpose({moved}), data, path='run/data', chunks={chunks})
            with h5py.File('scaled.h5', 'a') as f:
                for axis, name, size in zip(f['run/data'].dims, '{axes}', f['run/data'].shape):
                    f.create_dataset(name, size, 'f4').make_scale()
                    if name != 'X': axis.attach_scale(f[name])
            """);
        var expected = Footage.Read(Folder["in.npy"]);
        var read = Footage.Read(Folder["in.h5"], axes: axes);

        AssertSame(expected, read);
        AssertSame(expected, Footage.Read(Folder["labelled.h5"]));
        AssertSame(expected, Footage.Read(Folder["scaled.h5"]));
        Assert.Equal(expected.Frames[5..], Footage.Read(Folder["in.h5"], start: 5, axes: axes).Frames);
        Assert.Contains($"order TYX, not {axes}", Assert.Single(read.Write(Folder["out.h5"])));
    }

    [Fact]
    public void Channels_positions_and_split_runs_are_named_as_for_any_array()
    {
        Python(Setup + "save('in', noise((6, 9, 11, 2)), chunks=(4, 4, 4, 2)); save('run', noise((6, 9, 11)), chunks=(4, 4, 4))");

        AssertSame(Footage.Read(Folder["in.npy"], axes: "TYXC"), Footage.Read(Folder["in.h5"], axes: "TYXC"));
        AssertSame(Footage.Read(Folder["in.npy"], 0, 1, "TYXP"), Footage.Read(Folder["in.h5"], 0, 1, "TYXP"));
        AssertSame(Footage.Read(Folder["run.npy"], axes: "TC2YX"), Footage.Read(Folder["run.h5"], axes: "TC2YX"));
        Assert.Contains(
            "6, 9, 11", Assert.Throws<UsageException>(() => Footage.Read(Folder["run.h5"], axes: "YXCT")).Message);
    }

    [Fact]
    public void MATLAB_s_frames_are_upright()
    {
        Python(Setup + """
            for name, data in ('grey', noise((5, 9, 11))), ('colour', noise((5, 9, 11, 3), 'u1')):
                with h5py.File(name + '.mat', 'w', userblock_size=512) as f:
                    f.create_dataset('mov', data=np.moveaxis(data, 0, -1).T, compression='gzip')
                    f['mov'].attrs['MATLAB_class'] = np.bytes_(data.dtype.name)
                    f['rate'] = [[30.0]]
                with open(name + '.mat', 'r+b') as f: f.write(b'MATLAB 7.3 MAT-file')
                np.save(name + '.npy', data)
            """);

        Assert.All(["grey", "colour"], name =>
            AssertSame(Footage.Read(Folder[$"{name}.npy"]), Footage.Read(Folder[$"{name}.mat"])));
        Assert.Empty(Footage.Read(Folder["grey.mat"]).Warnings);
        Assert.Contains("X before Y", Assert.Single(Footage.Read(Folder["grey.mat"], axes: "TYX").Warnings));
    }

    [Fact]
    public void NWB_gives_its_rate_or_its_timestamps_and_its_scale()
    {
        Python(Setup + """
            with h5py.File('in.nwb', 'w') as f:
                for name, shape in ('even', (5, 9, 11)), ('stamped', (5, 9, 11)), ('volume', (5, 9, 11, 3)):
                    group = f.create_group('acquisition/' + name)
                    group.attrs['neurodata_type'] = 'TwoPhotonSeries'
                    group['data'] = noise(shape)
                f['acquisition/even/starting_time'] = 0.0
                f['acquisition/even/starting_time'].attrs['rate'] = np.float32(15.5)
                f['acquisition/even/data'].attrs.update(conversion=0.5, offset=-2.0, unit='lumens')
                f['acquisition/stamped/timestamps'] = 1000 + np.array([0, 1, 2, 3, 9]) / 50
                f['acquisition/volume/timestamps'] = h5py.SoftLink('/acquisition/stamped/timestamps')
            """);
        Footage Read(string name) => Footage.Read(Folder["in.nwb"], dataset: $"acquisition/{name}/data");

        Assert.Equal(
            (new(31, 2), new(-2, 0.5, "lumens")), (Read("even").Info.TrueRate, Read("even").Info.Details.ValueScale));
        Assert.Equal([0, 0.02, 0.04, 0.06, 0.18], Read("stamped").Seconds.Select(time => Math.Round(time, 6)));
        Assert.Equal((new(50), new(1, 3)), (Read("volume").Info.TrueRate, Read("volume").Info.Axes));
        Assert.Null(Footage.Read(Folder["in.nwb"], axes: "YXT", dataset: "acquisition/even/data").Info.TrueRate);
        Assert.Empty(Read("even").Write(Folder["out.h5"]));
        Assert.Equal(new(-2, 0.5, "lumens"), Footage.Read(Folder["out.h5"]).Info.Details.ValueScale);
    }

    [Fact]
    public void NetCDF_s_packed_samples_keep_their_scale()
    {
        Python(Setup + """
            with h5py.File('in.nc', 'w') as f:
                f.create_dataset('v', data=noise((5, 9, 11))).attrs.update(scale_factor=[0.25], add_offset=[273.0], units='K', offset=9)
            """);

        Assert.Equal(new(273, 0.25, "K"), Footage.Read(Folder["in.nc"]).Info.Details.ValueScale);
    }

    [Theory, InlineData("earliest"), InlineData("latest")]
    public void The_only_stack_is_taken_and_several_are_listed(string libver)
    {
        Python(Setup + $"""
            save('one', noise((5, 9, 11)), libver='{libver}', path='a/b/кадры')
            with h5py.File('one.h5', 'a', libver='{libver}') as f:
                f['mask'], f['a/b/up'], f['short'] = noise((9, 11)), f['a'], h5py.SoftLink('a/b')
                f['loop'], f['a/again'] = h5py.SoftLink('loop'), f['a/b/кадры']
                for i in range(40): f['a/note%d' % i] = f['a/b/кадры'].attrs['note%d' % i] = 'text'
            with h5py.File('two.h5', 'w') as f: f['x'], f['g/y'] = noise((5, 9, 11)), noise((2, 3, 4))
            """);

        AssertSame(Footage.Read(Folder["one.npy"]), Footage.Read(Folder["one.h5"]));
        AssertSame(Footage.Read(Folder["one.npy"]), Footage.Read(Folder["one.h5"], dataset: "/short/кадры"));
        Assert.Single(Footage.Read(Folder["one.h5"], dataset: "mask").Frames);
        Assert.Contains("no dataset 'loop'", Refusal("one.h5", "loop"));
        Assert.Contains("--dataset PATH: /g/y (2x3x4); /x (5x9x11).", Refusal("two.h5", null));
        Assert.Contains("Leave out --dataset", Refusal("one.npy", "x"));
    }

    [Fact]
    public void No_other_array_stands_in_for_the_frames()
    {
        Python(Setup + """
            data = noise((5, 9, 11))
            np.save('data.npy', data)
            for name, frames in ('own', data), ('external', data[:0, :0, :0]), ('none', data[0]):
                with h5py.File(name + '.nwb', 'w') as f:
                    f['acquisition/movie/data'], f['processing/cells/image_mask'] = frames, data + 1
                    f.attrs['neurodata_type'], f['acquisition/movie'].attrs['neurodata_type'] = 'NWBFile', 'ImageSeries'
                    if name == 'external': f['acquisition/movie/external_file'] = ['movie.avi']
            for name, frames in ('complex', data * 1j), ('bool', data > 60):
                with h5py.File(name + '.h5', 'w') as f: f['frames'], f['dark'] = frames, data[0]
            with h5py.File('flags.h5', 'w') as f: f['frames'], f['valid'] = data, data > 60
            with h5py.File('cells.h5', 'w') as f: f['#refs#/a'], f['#refs#/b'] = data[:2]
            with h5py.File('text.h5', 'w') as f: f.create_dataset('names', data=data[0]).attrs['MATLAB_class'] = np.bytes_('char')
            """);

        Assert.All(["own.nwb", "flags.h5"], name => AssertSame(Footage.Read(Folder["data.npy"]), Footage.Read(Folder[name])));
        Assert.Contains("its external_file lists", Footage.Refusal(Folder["external.nwb"]));
        Assert.Contains("--dataset PATH: /processing/cells/image_mask", Refusal("none.nwb", null));
        Assert.All(["complex.h5", "bool.h5"], name => Assert.Contains("other samples than", Footage.Refusal(Folder[name])));
        Assert.Contains("cat(3, cells{:})", Refusal("cells.h5", null));
        Assert.Contains("no array of numbers", Footage.Refusal(Folder["text.h5"]));
    }

    [Fact]
    public void Other_files_are_never_followed_and_what_is_lacking_is_named()
    {
        Python(Setup + """
            data = noise((5, 9, 11))
            save('other', data)
            data.tofile('other.bin')
            with h5py.File('linked.h5', 'w') as f: f['mask'], f['data'] = data[0], h5py.ExternalLink('other.h5', '/data')
            with h5py.File('external.h5', 'w') as f: f.create_dataset('data', data.shape, 'u2', external='other.bin')
            layout = h5py.VirtualLayout(data.shape, 'u2')
            layout[:] = h5py.VirtualSource('other.h5', 'data', data.shape)
            with h5py.File('virtual.h5', 'w') as f: f.create_virtual_dataset('data', layout)
            with h5py.File('blosc.h5', 'w') as f:
                f.create_dataset('data', data.shape, 'u2', compression=32001, allow_unknown_filter=True)
            save('half', data.astype('f2'))
            """);

        Assert.Contains("/data (a link to /data in 'other.h5', which is not followed)", Refusal("linked.h5", null));
        Assert.Contains("Name 'other.h5' itself, with --dataset /data", Refusal("linked.h5", "data"));
        Assert.Contains("stored externally", Footage.Refusal(Folder["external.h5"]));
        Assert.Contains("virtual dataset", Footage.Refusal(Folder["virtual.h5"]));
        Assert.Contains("filter Blosc", Footage.Refusal(Folder["blosc.h5"]));
        Assert.Contains("other samples than", Footage.Refusal(Folder["half.h5"]));
    }

    [Theory, InlineData("None"), InlineData("(1, 40, 50)")]
    public void A_cut_file_gives_its_whole_frames(string chunks)
    {
        Python(Setup + $"save('in', noise((6, 40, 50)), chunks={chunks})");

        var read = Footage.Read(Save("in.h5", File.ReadAllBytes(Folder["in.h5"])[..^5000]));

        Assert.Equal(Footage.Read(Folder["in.npy"]).Frames[..4], read.Frames);
        Assert.Contains("should hold 6 frames, but ends after 4", read.Damage);
    }

    [Fact]
    public void Chunks_that_are_spoilt_or_were_never_written_are_told()
    {
        Python(Setup + """
            with h5py.File('stopped.h5', 'w') as f:
                data = f.create_dataset('data', (100, 9, 11), 'u2', chunks=(1, 9, 11), fillvalue=700)
                data[0] = data[2] = 5
            save('spoilt', noise((4, 9, 11)), chunks=(1, 9, 11), compression='gzip')
            with h5py.File('spoilt.h5') as f: place = f['data'].id.get_chunk_info(1)
            with open('spoilt.h5', 'r+b') as f:
                f.seek(place.byte_offset + place.size // 2)
                f.write(b'??')
            """);
        Footage stopped = Footage.Read(Folder["stopped.h5"]), spoilt = Footage.Read(Folder["spoilt.h5"]);

        Assert.Equal(
            [5, 700, 5], Enumerable.Range(0, stopped.Frames.Count).Select(frame => stopped.Sample(frame, 0, 3, 3)));
        Assert.Contains("never written, first met at frame 1", Assert.Single(stopped.Warnings));
        Assert.Contains("ends after 3", stopped.Damage);
        Assert.Equal([0, 2, 3], spoilt.Timestamps);
        Assert.Contains("frame 1: a chunk of it is spoilt", spoilt.Damage);
    }

    [Fact]
    public void H5py_reads_what_we_write_even_where_the_length_was_not_known()
    {
        var grey = Footage.Noise(new(11, 9, Layout.Grey, 12), 4, new(50_000));
        Footage[] clips =
        [
            grey with { Info = grey.Info with { FrameCount = null } }, grey.InLayers(2),
            Footage.Noise(new(11, 9, Layout.Rgb)),
            Footage.Noise(new(8, 6, Layout.Bayer, 10) { Pattern = BayerPattern.Gbrg }),
            Footage.Noise(new(11, 9, Layout.Grey, 16) { SampleType = SampleType.Signed }, 1),
            Footage.Noise(new(11, 9, Layout.Grey, 32) { SampleType = SampleType.Float }),
        ];

        foreach ((int index, Footage clip) in clips.Index())
        {
            Assert.Empty(clip.Write(Folder[$"{index}.h5"]));
            clip.Write(Folder[$"{index}.npy"]);
            var read = Footage.Read(Folder[$"{index}.h5"]);
            AssertSame(clip, read);
            Assert.Equal((clip.Info.Rate, 0), (read.Info.TrueRate, read.Warnings.Count));
        }

        Assert.Equal("tyx 2e-05\ntcyx 2e-05\ntyxs 0.04\ntyx 0.04\ntyx 0.04\ntyx 0.04", Python("""
            for i in range(6):
                ours, expected = h5py.File(f'{i}.h5')['frames'], np.load(f'{i}.npy')
                assert (ours.shape, ours.dtype, ours[()].tobytes()) == (expected.shape, expected.dtype, expected.tobytes())
                print(''.join(axis.label for axis in ours.dims), ours.attrs['frame_interval_s'])
            """));
    }

    [Fact]
    public void Parts_join_under_the_input_s_path_with_the_history()
    {
        Python(Setup + """
            with h5py.File('in.h5', 'w') as f: f['entry/data'], f['dark'] = noise((1, 8, 16, 24)), noise((2, 16, 24))
            """);
        string[] job = ["denoise", Folder["in.h5"], "--dataset", "/entry/data", "--filter", "median"];

        Programs.Tool([.. job, "-o", Folder["whole.h5"]]).Succeeded();
        Programs.Tool([.. job, "--part", "1/2", "-o", Folder["1.h5"]]).Succeeded();
        Programs.Tool([.. job, "--part", "2/2", "-o", Folder["2.h5"]]).Succeeded();
        Outcome join = Programs.Tool("join", Folder["1.h5"], Folder["2.h5"], "-o", Folder["joined.h5"]).Succeeded();

        Assert.DoesNotContain("warning", join.Errors);
        Assert.Matches(@"^\(1, 8, 16, 24\) VideoDenoise .* --filter median", Python("""
            whole, joined = (h5py.File(name)['entry/data'] for name in ('whole.h5', 'joined.h5'))
            assert np.array_equal(whole, joined) and list(whole.attrs['history']) == list(joined.attrs['history'])
            print(joined.shape, joined.attrs['history'][0])
            """));
    }

    [Fact]
    public void A_name_may_go_on_into_the_file_so_the_dark_frames_can_lie_beside_the_others()
    {
        Python(Setup + """
            dark = noise((1, 8, 8))
            with h5py.File('in.h5', 'w') as f: f['a/data'], f['a/dark'] = noise((2, 8, 8)) + dark + 200, dark
            np.save('dark.npy', dark)
            """);
        DenoiseJob job = new(Folder["in.h5"], Folder["out.h5"]) { Dataset = "a/data", Dark = Folder["in.h5/a/dark"] };

        Footage.Copy(job);
        Footage.Copy(job with { Output = Folder["expected.npy"], Dark = Folder["dark.npy"] });

        AssertSame(Footage.Read(Folder["expected.npy"]), Footage.Read(Folder["out.h5/a/data"]));
        Assert.NotEqual(Footage.Read(Folder["in.h5/a/data"]).Frames, Footage.Read(Folder["out.h5"]).Frames);
        Assert.Contains("no dataset '/a/none'",
            Assert.Throws<UsageException>(() =>
                Footage.Copy(job with { Dark = Folder["in.h5/a/none"], Overwrite = true })).Message);
        Assert.Contains("inf",
            Programs.Tool("compare", job.Input, Folder["in.h5/a/data"], "--dataset", "a/data").Succeeded().Output);
    }

    [Fact]
    public void A_live_recording_is_refused()
    {
        var clip = Footage.Noise(new(4, 4, Layout.Grey));

        Assert.Throws<UsageException>(() => clip.Write(Folder["take.h5"], request => request with { Live = true }));
        Assert.Empty(Names);
    }

    [Fact]
    public void A_real_file_with_time_last_is_read_as_h5py_reads_it()
    {
        string path = Repository.Data("lab/example.h5");
        Python($"np.save('expected.npy', np.moveaxis(h5py.File('{path}')['imaging'][()], 2, 0).copy())");

        AssertSame(Footage.Read(Folder["expected.npy"]), Footage.Read(path, axes: "YXT"));
        Assert.Contains("--axes YXT", Assert.Single(Footage.Read(path).Warnings));
    }

    private static void AssertSame(Footage expected, Footage read)
    {
        Assert.Equal<(FrameFormat, Axes, string?)>(
            (expected.Format, expected.Info.Axes, null), (read.Format, read.Info.Axes, read.Damage));
        Assert.True(expected.Bytes.AsSpan().SequenceEqual(read.Bytes), "The samples differ.");
    }

    private string Refusal(string name, string? dataset) =>
        Assert.Throws<UsageException>(() => Footage.Read(Folder[name], dataset: dataset)).Message;
}
