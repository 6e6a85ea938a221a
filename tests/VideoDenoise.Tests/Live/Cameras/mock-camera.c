// A V4L2 driver for /dev/video90, to preload into a program. It plays the files 0, 1, 2... of a folder as its
// buffers, without waiting, and is unplugged after the last. Like a real driver it refuses calls out of order.
//
//   MOCK_FRAMES     the folder; a buffer is flagged as spoilt if the file N.spoilt exists too,
//                   and passed over if N.skipped does
//   MOCK_FORMATS    four characters each, with nothing between
//   MOCK_INTERVALS  such as "1001/30000 1001/60000"
//   MOCK_STRIDE     the bytes from row to row, or 0 to leave that unsaid
//   MOCK_COLOUR     the numbers of the colour space, the Y'CbCr encoding and the quantisation
//   MOCK_STATE      "busy", "metadata" or "multi-planar"; or "endless", which sends file 0 a hundred times a second
//
// Like a webcam it starts with automatic exposure, and takes no time until that is off. It lists each control that
// is set in the file "controls".
// Its sizes are 32x24 and 16x12.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/videodev2.h>
#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

enum { BUFFER_BYTES = 65536 };

// The device is a file in memory, so mapping its buffers and polling it need no pretence.
static struct {
    int file;
    struct v4l2_pix_format format;
    struct v4l2_fract interval;
    unsigned buffers, queued_mask, frames_sent;
    bool is_streaming;
} camera = {.file = -1};

static struct {
    unsigned id;
    const char *name;
    int least, most, step, value;
} controls[] = {
    {V4L2_CID_EXPOSURE_AUTO, "auto", 0, 3, 1, V4L2_EXPOSURE_APERTURE_PRIORITY},
    {V4L2_CID_EXPOSURE_ABSOLUTE, "exposure", 1, 5000, 1, 156},
    {V4L2_CID_GAIN, "gain", 4, 100, 8, 4},
};

static bool is_in_state(const char *state)
{
    return strcmp(getenv("MOCK_STATE") ?: "", state) == 0;
}

static unsigned buffer_type(void)
{
    return is_in_state("multi-planar") ? V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE : V4L2_BUF_TYPE_VIDEO_CAPTURE;
}

// 0 past the last.
static unsigned offered_format(unsigned index)
{
    const char *codes = getenv("MOCK_FORMATS");
    unsigned format = 0;
    if (index < strlen(codes) / 4)
        memcpy(&format, codes + 4 * index, 4);
    return format;
}

static int get_format(struct v4l2_format *format)
{
    if (is_in_state("multi-planar"))
        format->fmt.pix_mp = (struct v4l2_pix_format_mplane){
            .width = camera.format.width,
            .height = camera.format.height,
            .pixelformat = camera.format.pixelformat,
            .plane_fmt = {{.sizeimage = BUFFER_BYTES, .bytesperline = camera.format.bytesperline}},
            .num_planes = 1,
            .colorspace = camera.format.colorspace,
            .ycbcr_enc = camera.format.ycbcr_enc,
            .quantization = camera.format.quantization,
        };
    else
        format->fmt.pix = camera.format;
    return 0;
}

static int set_format(struct v4l2_format *format)
{
    // Both kinds of format begin with the size and the code.
    const struct v4l2_pix_format *asked = &format->fmt.pix;
    if (format->type != buffer_type())
        return EINVAL;
    if (camera.buffers > 0 || is_in_state("busy"))
        return EBUSY;
    camera.format.pixelformat = offered_format(0);
    for (unsigned i = 0; offered_format(i); i++)
        if (offered_format(i) == asked->pixelformat)
            camera.format.pixelformat = asked->pixelformat;
    camera.format.width = asked->width >= 24 ? 32 : 16;
    camera.format.height = camera.format.width * 3 / 4;
    camera.format.priv = V4L2_PIX_FMT_PRIV_MAGIC;
    sscanf(getenv("MOCK_COLOUR") ?: "", "%u %u %u", &camera.format.colorspace, &camera.format.ycbcr_enc,
           &camera.format.quantization);
    camera.format.sizeimage = BUFFER_BYTES;
    camera.format.bytesperline = atoi(getenv("MOCK_STRIDE"));
    return get_format(format);
}

static double rate_of(struct v4l2_fract interval)
{
    return (double)interval.denominator / interval.numerator;
}

static int set_interval(struct v4l2_fract *asked)
{
    if (camera.is_streaming)
        return EBUSY;
    double least_miss = INFINITY;
    struct v4l2_fract offer;
    int length;
    for (const char *rest = getenv("MOCK_INTERVALS");
         sscanf(rest, "%u/%u%n", &offer.numerator, &offer.denominator, &length) == 2; rest += length) {
        double miss = fabs(rate_of(offer) - rate_of(*asked));
        if (miss < least_miss) {
            least_miss = miss;
            camera.interval = offer;
        }
    }
    *asked = camera.interval;
    return 0;
}

static int request_buffers(const struct v4l2_requestbuffers *request)
{
    if (request->type != buffer_type() || request->memory != V4L2_MEMORY_MMAP || camera.is_streaming)
        return EINVAL;
    camera.buffers = request->count;
    camera.queued_mask = 0;
    return ftruncate(camera.file, (off_t)camera.buffers * BUFFER_BYTES) ? errno : 0;
}

static int describe_buffer(struct v4l2_buffer *buffer)
{
    if (buffer->type != buffer_type() || buffer->index >= camera.buffers)
        return EINVAL;
    if (is_in_state("multi-planar")) {
        if (buffer->length < 1)
            return EINVAL;
        buffer->m.planes[0] = (struct v4l2_plane){
            .bytesused = buffer->bytesused, .length = BUFFER_BYTES, .m.mem_offset = buffer->index * BUFFER_BYTES};
        buffer->bytesused = 0;
    } else {
        buffer->length = BUFFER_BYTES;
        buffer->m.offset = buffer->index * BUFFER_BYTES;
    }
    return 0;
}

static int queue_buffer(struct v4l2_buffer *buffer)
{
    if (describe_buffer(buffer) || buffer->memory != V4L2_MEMORY_MMAP || camera.queued_mask >> buffer->index & 1)
        return EINVAL;
    camera.queued_mask |= 1u << buffer->index;
    return 0;
}

static int dequeue_buffer(struct v4l2_buffer *buffer)
{
    static char bytes[BUFFER_BYTES];
    char path[4096];
    if (!camera.is_streaming || !camera.queued_mask)
        return EINVAL;
    while (snprintf(path, sizeof path, "%s/%u.skipped", getenv("MOCK_FRAMES"), camera.frames_sent), !access(path, F_OK))
        camera.frames_sent++;
    if (is_in_state("endless"))
        usleep(10000);
    snprintf(path, sizeof path - 8, "%s/%u", getenv("MOCK_FRAMES"), is_in_state("endless") ? 0 : camera.frames_sent);
    FILE *frame = fopen(path, "rb");
    if (!frame)
        return ENODEV;
    buffer->bytesused = fread(bytes, 1, sizeof bytes, frame);
    fclose(frame);

    buffer->index = ffs(camera.queued_mask) - 1;
    camera.queued_mask &= ~(1u << buffer->index);
    buffer->flags = access(strcat(path, ".spoilt"), F_OK) == 0 ? V4L2_BUF_FLAG_ERROR : 0;
    buffer->sequence = camera.frames_sent++;
    long microseconds = lround(500.99e6 + 1e6 * buffer->sequence / rate_of(camera.interval));
    buffer->timestamp = (struct timeval){microseconds / 1000000, microseconds % 1000000};
    if (pwrite(camera.file, bytes, buffer->bytesused, buffer->index * BUFFER_BYTES) < 0)
        return errno;
    return describe_buffer(buffer);
}

static int serve_control(unsigned request, void *argument)
{
    struct v4l2_queryctrl *query = argument;
    struct v4l2_control *control = argument;
    size_t i = 0;
    while (controls[i].id != control->id)
        if (++i == sizeof controls / sizeof *controls)
            return EINVAL;
    if (request == VIDIOC_QUERYCTRL) {
        *query = (struct v4l2_queryctrl){
            .id = query->id, .minimum = controls[i].least, .maximum = controls[i].most, .step = controls[i].step};
    } else if (request == VIDIOC_G_CTRL) {
        control->value = controls[i].value;
    } else {
        if (control->id == V4L2_CID_EXPOSURE_ABSOLUTE && controls[0].value != V4L2_EXPOSURE_MANUAL)
            return EACCES;
        if (control->value < controls[i].least || control->value > controls[i].most)
            return ERANGE;
        char path[4096];
        snprintf(path, sizeof path, "%s/controls", getenv("MOCK_FRAMES"));
        FILE *list = fopen(path, "a");
        fprintf(list, "%s=%d\n", controls[i].name, controls[i].value = control->value);
        fclose(list);
    }
    return 0;
}

// Gives 0, or the error's number.
static int serve(unsigned request, void *argument)
{
    struct v4l2_capability *capability = argument;
    struct v4l2_fmtdesc *entry = argument;
    struct v4l2_streamparm *parameters = argument;
    switch (request) {
    case VIDIOC_QUERYCAP:
        capability->capabilities = V4L2_CAP_DEVICE_CAPS | V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_META_CAPTURE;
        capability->device_caps = is_in_state("metadata") ? V4L2_CAP_META_CAPTURE
            : is_in_state("multi-planar") ? V4L2_CAP_VIDEO_CAPTURE_MPLANE
            : V4L2_CAP_VIDEO_CAPTURE;
        return 0;
    case VIDIOC_ENUM_FMT:
        entry->pixelformat = offered_format(entry->index);
        return entry->pixelformat ? 0 : EINVAL;
    case VIDIOC_G_FMT:
        return get_format(argument);
    case VIDIOC_S_FMT:
        return set_format(argument);
    case VIDIOC_G_PARM:
        parameters->parm.capture.timeperframe = camera.interval;
        return 0;
    case VIDIOC_S_PARM:
        return set_interval(&parameters->parm.capture.timeperframe);
    case VIDIOC_QUERYCTRL:
    case VIDIOC_G_CTRL:
    case VIDIOC_S_CTRL:
        return serve_control(request, argument);
    case VIDIOC_REQBUFS:
        return request_buffers(argument);
    case VIDIOC_QUERYBUF:
        return describe_buffer(argument);
    case VIDIOC_QBUF:
        return queue_buffer(argument);
    case VIDIOC_DQBUF:
        return dequeue_buffer(argument);
    case VIDIOC_STREAMON:
    case VIDIOC_STREAMOFF:
        camera.is_streaming = request == VIDIOC_STREAMON;
        return camera.buffers > 0 ? 0 : EINVAL;
    default:
        return ENOTTY;
    }
}

int ioctl(int file, unsigned long request, ...)
{
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    if (file != camera.file || _IOC_TYPE(request) != 'V') {
        int (*real_ioctl)(int, unsigned long, ...) = dlsym(RTLD_NEXT, "ioctl");
        return real_ioctl(file, request, argument);
    }
    errno = serve(request, argument);
    return errno ? -1 : 0;
}

int open(const char *path, int flags, ...)
{
    if (strcmp(path, "/dev/video90") == 0) {
        camera = (typeof(camera)){.file = memfd_create("camera", MFD_CLOEXEC)};
        return camera.file;
    }
    va_list rest;
    va_start(rest, flags);
    mode_t mode = va_arg(rest, mode_t);
    va_end(rest);
    return openat(AT_FDCWD, path, flags, mode);
}

int open64(const char *path, int flags, ...) __attribute__((alias("open")));
