// A V4L2 camera for tests, loaded with LD_PRELOAD. It answers the ioctls on a regular file named fake-video, which also
// serves as its buffer memory. Like many webcams it grants one size whatever is asked, and 15 or 7.5 fps. It sends the
// file named by FAKE_VIDEO_FRAME as MJPG or, with FAKE_VIDEO_NV12, knows only that format. Deleting fake-video unplugs it.
#define _GNU_SOURCE
#include <errno.h>
#include <linux/videodev2.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { WIDTH = 320, HEIGHT = 240, FPS = 15, BUFFER_BYTES = 1 << 18 };

static unsigned format = V4L2_PIX_FMT_YUYV, buffers = 1, ticks = 1, sequence;

static int fail(int reason) {
  errno = reason;
  return -1;
}

static int dequeue(int fd, struct v4l2_buffer *buffer) {
  static char picture[BUFFER_BYTES];
  struct stat file;
  usleep(ticks * 1000000 / FPS);
  if (fstat(fd, &file) != 0 || file.st_nlink == 0) return fail(ENODEV);
  FILE *frame = fopen(getenv("FAKE_VIDEO_FRAME"), "rb");
  if (!frame) return fail(EIO);
  buffer->bytesused = fread(picture, 1, sizeof picture, frame);
  fclose(frame);
  buffer->sequence = sequence++;
  buffer->index = buffer->sequence % buffers;
  buffer->length = BUFFER_BYTES;
  return pwrite(fd, picture, buffer->bytesused, (off_t)buffer->index * BUFFER_BYTES) < 0 ? -1 : 0;
}

static int answer(int fd, unsigned request, void *argument) {
  struct v4l2_pix_format *pixels = &((struct v4l2_format *)argument)->fmt.pix;
  struct v4l2_fract *interval = &((struct v4l2_streamparm *)argument)->parm.capture.timeperframe;
  struct v4l2_buffer *buffer = argument;
  switch (request) {
    case VIDIOC_QUERYCAP:
      ((struct v4l2_capability *)argument)->capabilities = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING;
      return 0;
    case VIDIOC_S_FMT:
      format = pixels->pixelformat == V4L2_PIX_FMT_MJPEG ? V4L2_PIX_FMT_MJPEG : V4L2_PIX_FMT_YUYV;
      if (getenv("FAKE_VIDEO_NV12")) format = V4L2_PIX_FMT_NV12;
      // fall through
    case VIDIOC_G_FMT:
      *pixels = (struct v4l2_pix_format){.width = WIDTH, .height = HEIGHT, .pixelformat = format, .sizeimage = BUFFER_BYTES};
      return 0;
    case VIDIOC_S_PARM:
      ticks = interval->denominator < 10 * interval->numerator ? 2 : 1;
      // fall through
    case VIDIOC_G_PARM:
      *interval = (struct v4l2_fract){ticks, FPS};
      return 0;
    case VIDIOC_REQBUFS:
      if (((struct v4l2_requestbuffers *)argument)->count) buffers = ((struct v4l2_requestbuffers *)argument)->count;
      return ftruncate(fd, (off_t)buffers * BUFFER_BYTES);
    case VIDIOC_QUERYBUF:
      buffer->length = BUFFER_BYTES;
      buffer->m.offset = buffer->index * BUFFER_BYTES;
      return 0;
    case VIDIOC_DQBUF:
      return dequeue(fd, buffer);
    case VIDIOC_QBUF:
    case VIDIOC_STREAMON:
    case VIDIOC_STREAMOFF:
      return 0;
    default:
      return fail(EINVAL);
  }
}

int ioctl(int fd, unsigned long request, ...) {
  va_list rest;
  va_start(rest, request);
  void *argument = va_arg(rest, void *);
  va_end(rest);
  char link[32], path[256] = "";
  snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
  if (_IOC_TYPE(request) == 'V' && readlink(link, path, sizeof path - 1) > 0 && strstr(path, "fake-video")) {
    return answer(fd, request, argument);
  }
  return syscall(SYS_ioctl, fd, request, argument);
}
