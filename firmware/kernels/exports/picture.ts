export { pictureLoad, timeFlash } from '../both-cores-batch/picture';
export { stopStream as pictureStop } from '../both-cores-batch/picture-stream';
