import { type ReactNode, useEffect, useRef, useState } from 'react';
import { messageOf } from '../../src-shared/errors';
import { localDateTime } from '../../src-shared/fields/calendar';
import { FormDialog } from '../parts/form-dialog';
import { jpegOf } from './upload';

export function CameraDialog({
  onPhoto,
  onClose,
}: {
  onPhoto(photo: Promise<File>): void;
  onClose(): void;
}): ReactNode {
  const video = useRef<HTMLVideoElement | null>(null);
  const [stream, setStream] = useState<MediaStream | null>(null);
  const [playing, setPlaying] = useState(false);
  const [error, setError] = useState<Error | null>(null);

  useEffect(() => {
    const opening = navigator.mediaDevices.getUserMedia({
      video: { facingMode: 'environment', width: { ideal: 1920 } },
    });
    opening.then(setStream, (cause: unknown) =>
      setError(new Error(`No camera could be used (${messageOf(cause)}). Choose a file instead.`)),
    );
    return () =>
      void opening.then(
        (opened) => opened.getTracks().forEach((track) => track.stop()),
        () => {},
      );
  }, []);

  const take = (): void => {
    const name = `photo-${localDateTime(new Date()).replace(/\D/g, '')}.jpg`;
    if (video.current) onPhoto(jpegOf(video.current, video.current.videoWidth, video.current.videoHeight, name));
    onClose();
  };
  return (
    <FormDialog
      title="Take a photo"
      action="Take it"
      size="lg"
      ready={playing}
      work={{ isPending: false, error }}
      onSubmit={take}
      onClose={onClose}
    >
      <video
        ref={(element) => {
          video.current = element;
          if (element && element.srcObject !== stream) element.srcObject = stream;
        }}
        hidden={error !== null}
        aria-label="What the camera sees"
        autoPlay
        muted
        style={{ width: '100%', maxHeight: '55vh', background: '#000' }}
        onPlaying={() => setPlaying(true)}
      />
    </FormDialog>
  );
}
