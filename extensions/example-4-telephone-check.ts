import { AbstractEditorExtension, dataContext, type LocalGovernmentPerson } from 'fieldstone';

@dataContext('Local Government', 'Person')
export class TelephoneCheck extends AbstractEditorExtension<LocalGovernmentPerson> {
  validate(): boolean {
    const number = this.widget('telephone_number').value;
    if (number === null || /^\+?\d{9,15}$/.test(number.replace(/[ ().-]/g, ''))) return true;
    this.insertErrorNotification('The telephone number is not valid. Enter 9 to 15 digits, such as +254 700 000 000.');
    return false;
  }
}
